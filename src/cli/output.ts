import { ByteWriter } from '../io/byte-writer';
import { BYTE_ORDER_MARK } from '../io/csv';
import { escapeInvisible } from '../parser/text';
import type { Style } from '../trace/views/format';

const COLOURS = { quiet: '2', name: '36', value: '32', error: '1;31' };

/** `head` and the like close the pipe when they have enough. The code depends on the kind of pipe. */
const CLOSED_BY_READER = ['EPIPE', 'ECONNRESET', 'EOF'];

/** Gathers text, and writes it no faster than its reader takes it. Once the reader has gone, text is dropped. */
export class Output {
  readonly isTerminal: boolean;
  readonly style: Style;
  /** Called when the reader has gone. */
  onClosed: (() => void) | undefined;
  private readonly waiting = new ByteWriter();
  private isClosed = false;

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.isTerminal = stream.isTTY === true;
    const colours = this.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    this.style = (role, text) => (colours ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text);
    stream.on('error', (error: NodeJS.ErrnoException) => {
      this.isClosed ||= CLOSED_BY_READER.includes(error.code ?? '');
      if (this.isClosed) return this.onClosed?.();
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
    if (bytes.length > 0 && !this.isClosed)
      await new Promise((written) => this.stream.write(bytes, written));
  }

  async flush(): Promise<void> {
    if (this.waiting.length === 0) return;
    // A copy, since more may be written while the stream holds these.
    const bytes = Buffer.from(this.waiting.take());
    if (this.isTerminal) progress.clear();
    if (this.isClosed) return;
    // The callback also comes after a failure, which `drain` does not.
    await new Promise<void>((resume) => {
      if (this.stream.write(bytes, () => resume())) resume();
    });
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
