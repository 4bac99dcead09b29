/** Text that was decoded properly. Reading its file in another encoding would change it. */
import { encodingKey } from './codecs';

/** A byte that a codec could not read. */
export const ESCAPED = /((?<![\ud800-\udbff])[\udc00-\udcff])/;

export const firstBadByte = (text: string): number => text.search(ESCAPED);

const BEYOND_ASCII = /[^\0-\x7f]/;
const WORD = /[^\0-@]+/g;
/** East Asian bytes can be valid in the wrong encoding by chance: for a few characters, or in a few words. */
const LONGEST_BY_CHANCE = 8;
const SHARE_BY_CHANCE = 0.1;

const isEastAsian = (encoding: string): boolean =>
  /^(shiftjis|euc|gb|big5|cp9)/.test(encodingKey(encoding));

/** Follows a file's text up to its first bad byte. The result does not depend on the chunks. */
export class Lead {
  /** From the first character beyond ASCII. It is counted only as far as it matters. */
  private length = 0;
  private isComplete = false;

  constructor(private readonly isUtf8: boolean) {}

  add(text: string, byteLength: number): void {
    if (this.isComplete) return;
    const bad = firstBadByte(text);
    const isAscii = this.isUtf8 && bad < 0 && text.length === byteLength;
    if (isAscii && this.length === 0) return;
    const sound = bad < 0 ? text : text.slice(0, bad);
    const from = this.length > 0 ? 0 : sound.search(BEYOND_ASCII);
    if (from >= 0) this.length += sound.length - from;
    this.isComplete = bad >= 0 || this.length > LONGEST_BY_CHANCE;
  }

  isChangedBy(encoding: string): boolean {
    return this.length > (isEastAsian(encoding) ? LONGEST_BY_CHANCE : 0);
  }
}

/** Counts the words with characters beyond ASCII, by whether they were decoded properly. */
export class WordTally {
  private sound = 0;
  private partlySound = 0;
  private damaged = 0;

  add(text: string): this {
    for (const [word] of BEYOND_ASCII.test(text) ? text.matchAll(WORD) : []) {
      if (!BEYOND_ASCII.test(word)) continue;
      const isDamaged = ESCAPED.test(word);
      if (isDamaged) this.damaged++;
      else this.sound++;
      if (isDamaged && /[^\0-\x7f\udc00-\udcff]/.test(word)) this.partlySound++;
    }
    return this;
  }

  get hasBadBytes(): boolean {
    return this.damaged > 0;
  }

  /** Bytes that are all valid in a form of Unicode are so by no chance, so that changes nothing sound. */
  isChangedBy(encoding: string): boolean {
    if (encodingKey(encoding).startsWith('utf')) return false;
    if (isEastAsian(encoding)) return this.sound > this.damaged * SHARE_BY_CHANCE;
    return this.sound + this.partlySound > 0;
  }
}
