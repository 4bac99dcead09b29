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
  /** Its units two at a time, and its last one. */
  private readonly pairs: number[] = [];
  private readonly last: number;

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
    this.last = qName === '' ? -1 : qName.charCodeAt(qName.length - 1);
    let hash = 0;
    for (let i = 0; i < Math.min(qName.length, LONGEST_PAIRED); i++) {
      hash = mix(hash, qName.charCodeAt(i));
      if (i % 2 === 1) this.pairs.push(qName.charCodeAt(i - 1) | (qName.charCodeAt(i) << 16));
    }
    this.slot = slotOf(hash);
  }

  /** Whether the text at `index` begins with this name. */
  standsAt(input: Input, index: number): boolean {
    const { pairs, length } = this;
    const { units } = input;
    if (index + length > input.length || units.codes[index + length - 1] !== this.last)
      return false;
    const view = units.pairs;
    for (let i = 0; i < pairs.length; i++) {
      if (view.getInt32(2 * index + 4 * i, true) !== pairs[i]) return false;
    }
    return length <= LONGEST_PAIRED || input.text.startsWith(this.qName, index);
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
