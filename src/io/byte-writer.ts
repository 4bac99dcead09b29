/** UTF-8 that is made once and written often, in words of four bytes. */
export class Phrase {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = new TextEncoder().encode(text);
    this.length = bytes.length;
    this.words = new Int32Array((bytes.length + 3) >> 2);
    for (let i = 0; i < bytes.length; i++) this.words[i >> 2] |= bytes[i] << (8 * (i & 3));
  }
}

const encoder = new TextEncoder();
const ZERO = 0x30;
const SPACES = 0x20202020;
/** Writes go by whole words, and a few short ones may follow without asking for room. */
const SLACK = 256;
/** Up to this length, a loop encodes a string faster than a call of `TextEncoder`. */
const LONGEST_LOOPED = 48;

/** The four digits of each number below 10,000, as a word. */
const DIGITS = new Int32Array(10_000);
for (let n = 0; n < DIGITS.length; n++)
  DIGITS[n] = (DIGITS[(n / 10) | 0] >>> 8 || 0x303030) | ((ZERO + (n % 10)) << 24);

/** Encodes a unit that is neither ASCII nor a surrogate, and returns the index after it. */
function putWide(bytes: Uint8Array, index: number, code: number): number {
  let at = index;
  if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
  else {
    bytes[at++] = 0xe0 | (code >> 12);
    bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
  }
  bytes[at] = 0x80 | (code & 0x3f);
  return at + 1;
}

/** Builds UTF-8 in place. For large output, this is several times faster than joining strings. */
export class ByteWriter {
  length = 0;
  private bytes = new Uint8Array(0x10000);
  private view = new DataView(this.bytes.buffer);

  /** What has been written since the last call. It is valid until the next write. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    if (text.length > LONGEST_LOOPED || !this.short(text))
      this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  phrase({ words, length }: Phrase): void {
    this.reserve(length);
    const { view, length: at } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(at + 4 * i, words[i], true);
    this.length = at + length;
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  /** None, for a count below one. */
  spaces(count: number): void {
    if (count <= 0) return;
    this.reserve(count);
    for (let i = 0; i < count; i += 4) this.view.setInt32(this.length + i, SPACES, true);
    this.length += count;
  }

  /** A whole number that is not negative. */
  number(value: number): void {
    if (value >= 10_000) {
      const upper = Math.floor(value / 10_000);
      this.number(upper);
      this.view.setInt32(this.length, DIGITS[value - upper * 10_000], true);
      this.length += 4;
      return;
    }
    const zeros = value < 10 ? 3 : value < 100 ? 2 : value < 1000 ? 1 : 0;
    this.view.setInt32(this.length, DIGITS[value] >>> (8 * zeros), true);
    this.length += 4 - zeros;
  }

  /**
   * Writes UTF-16 units by a table: 1 for one that stands for itself, or else the letter that follows
   * a backslash. At a 0 it gives up, writes nothing, and returns false.
   */
  escaped(codes: Uint16Array, from: number, to: number, table: Uint8Array): boolean {
    this.reserve(3 * (to - from));
    const { bytes } = this;
    let at = this.length;
    for (let i = from; i < to; i++) {
      const code = codes[i];
      const form = table[code];
      if (form !== 1) {
        if (form === 0) return false;
        bytes[at++] = 0x5c;
        bytes[at++] = form;
      } else if (code < 0x80) bytes[at++] = code;
      else at = putWide(bytes, at, code);
    }
    this.length = at;
    return true;
  }

  /** At a surrogate it gives up, writes nothing, and returns false. */
  private short(text: string): boolean {
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) bytes[at++] = code;
      else if (code >> 11 === 0x1b) return false;
      else at = putWide(bytes, at, code);
    }
    this.length = at;
    return true;
  }

  private reserve(count: number): void {
    if (this.length + count + SLACK > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = new Uint8Array(2 * (this.length + count + SLACK));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
