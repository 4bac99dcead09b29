import { codecAfter, type Codec } from './codec';
import { checkEncoding, detect, type Decoding } from './detect';

/** Turns a document's bytes into text, chunk by chunk. */
export class Decoder {
  /** Known once the first bytes have been seen. */
  decoding: Decoding | undefined;
  /** How many bytes the text so far came from, with the byte-order mark. */
  consumed = 0;
  private codec: Codec | undefined;
  private held: Uint8Array = new Uint8Array(0);

  /** `override` takes the place of the declared encoding. */
  constructor(private readonly override?: string) {
    checkEncoding(override);
  }

  write(bytes: Uint8Array): string {
    return this.decode(bytes, false);
  }

  end(): string {
    return this.decode(new Uint8Array(0), true);
  }

  private decode(chunk: Uint8Array, ended: boolean): string {
    let bytes = chunk;
    if (this.held.length > 0) {
      bytes = new Uint8Array(this.held.length + chunk.length);
      bytes.set(this.held);
      bytes.set(chunk, this.held.length);
    }
    if (!this.decoding) {
      this.decoding = detect(bytes, ended, this.override);
      this.consumed = this.decoding?.markLength ?? 0;
      bytes = bytes.subarray(this.consumed);
    }
    const codec = this.codec ?? this.decoding?.codec;
    const whole = ended ? bytes.length : (codec?.boundary(bytes) ?? 0);
    // A copy, because the caller may fill its buffer again.
    this.held = Uint8Array.from(bytes.subarray(whole));
    this.consumed += whole;
    this.codec = codec && codecAfter(codec, bytes.subarray(0, whole));
    const text = codec?.decode(bytes.subarray(0, whole)) ?? '';
    this.decoding?.lead.add(text, whole);
    return text;
  }
}
