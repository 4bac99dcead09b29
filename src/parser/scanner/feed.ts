import { Decoder } from '../bytes/decoder';
import type { Scanner } from './scanner';
import { Token } from './token';

/** A document, or a piece of one. */
export type Chunk = string | Uint8Array;

/** Bytes are decoded in pieces of this size as the scanner gets to them. */
const PIECE = 0x8000;

/** Gives a scanner text or bytes. One document is all text or all bytes. */
export class Feed {
  private readonly decoder: Decoder;
  private readonly waiting: Uint8Array[] = [];
  private kind: string | undefined;
  private state: 'open' | 'ending' | 'ended' = 'open';

  constructor(private readonly scanner: Scanner) {
    this.decoder = new Decoder(scanner.options.encoding);
  }

  write(chunk: Chunk): void {
    if (this.state !== 'open') throw new Error('The input has already ended.');
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)) {
      throw new TypeError(
        `Expected a string or a Uint8Array, not ${Object.prototype.toString.call(chunk)}.`,
      );
    }
    if ((this.kind ??= typeof chunk) !== typeof chunk)
      throw new TypeError('Strings and bytes cannot be mixed.');
    if (typeof chunk === 'string') this.scanner.write(chunk);
    else if (chunk.length <= PIECE && this.waiting.length === 0)
      this.pass(this.decoder.write(chunk));
    else this.waiting.push(chunk);
  }

  end(): void {
    if (this.state === 'open') this.state = 'ending';
  }

  /** Call when the scanner is starved. Returns whether it got anything. */
  private more(): boolean {
    const bytes = this.waiting.shift();
    if (bytes) {
      if (bytes.length > PIECE) this.waiting.unshift(bytes.subarray(PIECE));
      this.pass(this.decoder.write(bytes.subarray(0, PIECE)));
      return true;
    }
    if (this.state !== 'ending') return false;
    this.state = 'ended';
    if (this.kind === 'object') this.pass(this.decoder.end());
    this.scanner.close();
    return true;
  }

  /** The next token, or Starved once all that was written has been used. */
  step(): Token {
    let token = this.scanner.step();
    while (token === Token.Starved && this.more()) token = this.scanner.step();
    return token;
  }

  private pass(text: string): void {
    this.scanner.decoding = this.decoder.decoding;
    this.scanner.write(text);
  }
}
