import { Is, XML_10, detach, nameEnd } from '../chars';
import type { Dtd, ElementType } from '../dtd/model';
import type { Binding } from './elements';

/** An element or attribute name, split once and shared by all its occurrences. */
export class Name {
  readonly prefix: string;
  readonly localName: string;
  /** It has at most one colon, with a name on each side. */
  readonly isQualified: boolean;
  /** It is `xmlns` or starts with `xmlns:`. */
  readonly declaresNamespace: boolean;
  /** Comparing with these is faster than comparing with a second string. */
  readonly codes: number[] = [];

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
    if (qName.length <= LONGEST_CODED) {
      for (let i = 0; i < qName.length; i++) this.codes.push(qName.charCodeAt(i));
    }
  }

  /** Whether the text at `index` begins with this name. */
  standsAt(text: string, index: number): boolean {
    const { codes } = this;
    for (let i = 0; i < codes.length; i++) {
      if (text.charCodeAt(index + i) !== codes[i]) return false;
    }
    return codes.length > 0 || text.startsWith(this.qName, index);
  }
}

const LONGEST_CODED = 256;
const SLOTS = 1024;
const MOST_NAMES = 20_000;
const MOST_CHARACTERS = 1_000_000;

export const NO_NAME = new Name('');

/** Finds the `Name` at a place in the text, for a known name without making a string. */
export class NameTable {
  dtd: Dtd | undefined;
  private readonly slots: Name[] = new Array<Name>(SLOTS).fill(NO_NAME);
  private readonly known = new Map<string, Name>();
  private characters = 0;

  /** The name that starts at `index`, or NO_NAME. */
  read(text: string, index: number): Name {
    const classes = XML_10;
    let end = index;
    let code = text.charCodeAt(end);
    let hash = 0;
    if (classes[code] & Is.NameStart) {
      do {
        hash = (Math.imul(hash, 31) + code) | 0;
        code = text.charCodeAt(++end);
      } while (classes[code] & Is.Name);
    }
    if (code >= 0xd800) end = nameEnd(text, index);

    const slot = (hash ^ (hash >>> 10)) & (SLOTS - 1);
    const name = this.slots[slot];
    if (name.qName.length === end - index && name.standsAt(text, index)) return name;
    return end === index ? NO_NAME : (this.slots[slot] = this.get(text.slice(index, end)));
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

  /** Keeps memory flat when names never repeat. Not within a tag, where names go by identity. */
  trim(): void {
    if (this.known.size < MOST_NAMES && this.characters < MOST_CHARACTERS) return;
    this.known.clear();
    this.slots.fill(NO_NAME);
    this.characters = 0;
  }
}
