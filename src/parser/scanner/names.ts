import { Is, XML_10, detach, nameEnd } from '../base/chars';
import type { Dtd, ElementType } from '../dtd/model';
import type { Binding } from './bindings';
import type { Input } from './input';

const SLOTS = 1024;
const MOST_NAMES = 20_000;
const MOST_CHARACTERS = 1_000_000;
/** Longer names are compared as strings. */
const LONGEST_PAIRED = 256;

/** How one name follows another. Documents repeat themselves, so the last answer is a good guess. */
export enum Follows {
  AsFirstChild = 0,
  AsSibling = SLOTS,
  AsAttribute = 2 * SLOTS,
}

const mix = (hash: number, code: number): number => (Math.imul(hash, 31) + code) | 0;
const slotOf = (hash: number): number => (hash ^ (hash >>> 10)) & (SLOTS - 1);

/** An element or attribute name, split once and shared by all its occurrences. */
export class Name {
  readonly prefix: string;
  readonly localName: string;
  /** It has at most one colon, with a name on each side. */
  readonly isQualified: boolean;
  /** It is `xmlns` or starts with `xmlns:`. */
  readonly declaresNamespace: boolean;
  /** As an attribute, it needs nothing from namespace processing. */
  readonly isPlain: boolean;
  readonly length: number;
  /** Its hash, for the tables below. */
  readonly slot: number;
  /** Its first four and last four units, two to a number. They overlap in a short name. */
  private readonly first: number;
  private readonly second: number;
  private readonly nextToLast: number;
  private readonly last: number;
  /** The pairs between those. */
  private readonly middle: number[] = [];

  /** The serial number of the last tag that had an attribute of this name. */
  lastTag = -1;
  /** What the prefix stood for when `scope` was last in force. */
  uri = '';
  scope: Binding | undefined = undefined;

  constructor(
    readonly qName: string,
    /** What the DTD says about elements of this name. */
    readonly type?: ElementType,
  ) {
    const colon = qName.indexOf(':');
    this.isQualified =
      colon < 0 ||
      (colon > 0 && colon === qName.lastIndexOf(':') && nameEnd(qName, colon + 1) > colon + 1);
    this.prefix = colon > 0 && this.isQualified ? qName.slice(0, colon) : '';
    this.localName = this.prefix ? qName.slice(colon + 1) : qName;
    this.declaresNamespace = qName === 'xmlns' || this.prefix === 'xmlns';
    this.isPlain = colon < 0 && !this.declaresNamespace;

    this.length = qName.length;
    const pairAt = (i: number) => qName.charCodeAt(i) | (qName.charCodeAt(i + 1) << 16);
    this.first = pairAt(0);
    this.second = pairAt(2);
    this.nextToLast = pairAt(qName.length - 4);
    this.last = pairAt(qName.length - 2);
    const paired = Math.min(qName.length, LONGEST_PAIRED);
    for (let i = 4; i < paired - 4; i += 2) this.middle.push(pairAt(i));
    let hash = 0;
    for (let i = 0; i < paired; i++) hash = mix(hash, qName.charCodeAt(i));
    this.slot = slotOf(hash);
  }

  /** Whether the text at `index` begins with this name. Most need no loop, which saves a tenth of a check. */
  standsAt(input: Input, index: number): boolean {
    const { length } = this;
    if (index + length > input.length) return false;
    if (length < 2) return length === 1 && input.units.codes[index] === this.first;
    const { pairs } = input.units;
    const start = index << 1;
    const end = (index + length) << 1;
    if (pairs.getInt32(start, true) !== this.first) return false;
    if (pairs.getInt32(end - 4, true) !== this.last) return false;
    if (length <= 4) return true;
    if (pairs.getInt32(start + 4, true) !== this.second) return false;
    if (pairs.getInt32(end - 8, true) !== this.nextToLast) return false;
    if (length > LONGEST_PAIRED) return input.text.startsWith(this.qName, index);
    for (let at = start + 8, i = 0; at < end - 8; at += 4)
      if (pairs.getInt32(at, true) !== this.middle[i++]) return false;
    return true;
  }
}

export const NO_NAME = new Name('');

/** Finds the `Name` at a place in the text, for a known name without making a string. */
export class NameTable {
  private dtd: Dtd | undefined;
  private readonly slots = new Array<Name>(SLOTS).fill(NO_NAME);
  private readonly guesses = new Array<Name>(3 * SLOTS).fill(NO_NAME);
  private readonly known = new Map<string, Name>();
  private characters = 0;

  /** The name that starts at `index`, or NO_NAME. What it follows only helps to find it faster. */
  read(input: Input, index: number, how: Follows, previous: Name): Name {
    const guess = this.guesses[how + previous.slot];
    if (guess.standsAt(input, index)) {
      const next = input.units.codes[index + guess.length];
      if (next < 0xd800 && !(XML_10[next] & Is.Name)) return guess;
    }
    return (this.guesses[how + previous.slot] = this.find(input, index));
  }

  get(qName: string): Name {
    let name = this.known.get(qName);
    if (!name) {
      name = new Name(detach(qName), this.dtd?.elements.get(qName));
      this.known.set(name.qName, name);
      this.characters += qName.length;
    }
    return name;
  }

  /** Names carry what the DTD says of them, so another DTD means new names. */
  use(dtd: Dtd | undefined): void {
    if (dtd !== this.dtd) this.clear();
    this.dtd = dtd;
  }

  /** Keeps memory flat when names never repeat. Not within a tag, where names go by identity. */
  trim(): void {
    if (this.known.size >= MOST_NAMES || this.characters >= MOST_CHARACTERS) this.clear();
  }

  private clear(): void {
    this.known.clear();
    this.slots.fill(NO_NAME);
    this.guesses.fill(NO_NAME);
    this.characters = 0;
  }

  private find(input: Input, index: number): Name {
    const { codes } = input.units;
    let end = index;
    let code = codes[end];
    let hash = 0;
    if (XML_10[code] & Is.NameStart) {
      do {
        hash = mix(hash, code);
        code = codes[++end];
      } while (XML_10[code] & Is.Name);
    }
    if (code >= 0xd800) end = nameEnd(input.text, index);

    const name = this.slots[slotOf(hash)];
    if (name.length === end - index && name.standsAt(input, index)) return name;
    return end === index
      ? NO_NAME
      : (this.slots[slotOf(hash)] = this.get(input.text.slice(index, end)));
  }
}
