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

/** Counts the characters beyond ASCII, and the words with them, by whether they were decoded properly. */
export class WordTally {
  private soundWords = 0;
  private damagedWords = 0;
  private soundCharacters = 0;
  private badBytes = 0;

  add(text: string): this {
    for (const [word] of BEYOND_ASCII.test(text) ? text.matchAll(WORD) : []) {
      const foreign = word.match(/[^\0-\x7f]/gu) ?? [];
      const bad = foreign.filter((character) => ESCAPED.test(character)).length;
      this.badBytes += bad;
      this.soundCharacters += foreign.length - bad;
      if (bad > 0) this.damagedWords++;
      else if (foreign.length > 0) this.soundWords++;
    }
    return this;
  }

  get hasBadBytes(): boolean {
    return this.badBytes > 0;
  }

  /** Whether reading the bytes as `encoding` would change sound text. A form of Unicode never fits by chance. */
  isChangedBy(encoding: string): boolean {
    if (encodingKey(encoding).startsWith('utf')) return false;
    if (!isEastAsian(encoding)) return this.soundCharacters > 0;
    return (
      this.soundCharacters > this.badBytes || this.soundWords > this.damagedWords * SHARE_BY_CHANCE
    );
  }
}
