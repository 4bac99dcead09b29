import { once } from 'node:events';
import { ByteWriter } from '../io/byte-writer';
import { BYTE_ORDER_MARK } from '../io/csv';
import { escapeInvisible } from '../parser/text';
import type { Style } from '../trace/views/format';

const COLOURS = { quiet: '2', name: '36', value: '32', error: '1;31' };

/** Gathers text, and writes it no faster than its reader takes it. */
export class Output {
  readonly isTerminal: boolean;
  readonly style: Style;
  private readonly waiting = new ByteWriter();

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.isTerminal = stream.isTTY === true;
    const colours = this.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    this.style = (role, text) => (colours ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text);
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // `head` and the like close the pipe when they have enough.
      if (error.code === 'EPIPE') process.exit();
      console.error(`xml-trace: The output cannot be written: ${error.message}`);
      process.exit(2);
    });
  }

  write(text: string): void {
    this.waiting.text(text);
  }

  /** Resolves once the bytes may be overwritten. */
  async writeBytes(bytes: Uint8Array): Promise<void> {
    await this.flush();
    if (bytes.length > 0) await new Promise((written) => this.stream.write(bytes, written));
  }

  async flush(): Promise<void> {
    if (this.waiting.length === 0) return;
    // A copy, since more may be written while the stream holds these.
    const bytes = Buffer.from(this.waiting.take());
    if (this.isTerminal) progress.clear();
    if (!this.stream.write(bytes)) await once(this.stream, 'drain');
  }
}

const PROGRESS_INTERVAL_MS = 500;

/** A line on standard error that says how far a long run has got. Only a terminal gets it. */
export const progress = {
  shown: false,
  lastTime: Date.now(),

  show(fraction: number): void {
    if (
      !process.stderr.isTTY ||
      Number.isNaN(fraction) ||
      Date.now() - this.lastTime < PROGRESS_INTERVAL_MS
    )
      return;
    this.lastTime = Date.now();
    this.shown = true;
    process.stderr.write(`\rReading: ${Math.floor(fraction * 100)}%`);
  },

  clear(): void {
    if (this.shown) process.stderr.write('\r\x1b[K');
    this.shown = false;
  },
};

export const stdout = new Output(process.stdout);
export const stderr = new Output(process.stderr);

export function writeHeader(header: string): void {
  stdout.write(stdout.isTerminal ? header.replace(BYTE_ORDER_MARK, '') : header);
}

/** What a terminal shows must not be able to command it. A file or pipe gets the text as it is. */
export function writeDocumentText(text: string): void {
  stdout.write(stdout.isTerminal ? text.replace(/[^\t\r\n]+/g, escapeInvisible) : text);
}
