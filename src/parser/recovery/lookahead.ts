/**
 * A rough look at the tags after a fault, to choose between ways of mending it. It is bounded, so
 * recovery stays linear, and it runs only once an error is certain, so it changes no verdict.
 */
import { nameTokenEnd } from '../base/chars';
import type { State } from '../scanner/state';

const WINDOW = 0x8000;
const MOST_TAGS = 400;
const ENOUGH_CLOSERS = 3;

export interface RoughTag {
  readonly kind: 'start' | 'end' | 'empty';
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
];

/** The text from `from` on, as far as recovery may look. */
export function windowAt(s: State, from: number, size = WINDOW): string {
  s.need(from + size);
  return s.text.slice(from, Math.min(s.length, from + size));
}

/** Whatever looks like a tag in `text`, well-formed or not. */
export function* roughTags(text: string): Generator<RoughTag> {
  for (let start = text.indexOf('<'), next; start >= 0; start = next) {
    const section = SECTIONS.find(([opener]) => text.startsWith(opener, start));
    const close = section ? text.indexOf(section[1], start + section[0].length) : start;
    if (close < 0) return;
    next = text.indexOf('<', close + 1);

    const isEnd = text[start + 1] === '/';
    const nameStart = start + (isEnd ? 2 : 1);
    const name = text.slice(nameStart, nameTokenEnd(text, nameStart));
    if (name === '') continue;
    const end = tagEnd(text, nameStart + name.length, next < 0 ? text.length : next);
    if (end < 0 && next < 0) return;
    const kind = isEnd ? 'end' : end >= 0 && text[end - 2] === '/' ? 'empty' : 'start';
    yield { kind, name, start, end: end < 0 ? nameStart + name.length : end };
  }
}

function tagEnd(text: string, from: number, to: number): number {
  let quote = '';
  for (let i = from; i < to; i++) {
    const character = text[i];
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '>') return i + 1;
    else if (character === '"' || character === "'") quote = character;
  }
  return -1;
}

/** The white space before `index`, or -1 if anything else stands before it in its line. */
export function indentAt(text: string, index: number): number {
  let i = index;
  while (text[i - 1] === ' ' || text[i - 1] === '\t') i--;
  return text[i - 1] === '\n' || text[i - 1] === '\r' ? index - i : -1;
}

/** How far down an end tag is matched with an element that opened ahead. */
const DEEPEST_MATCH = 32;

/** Follows a tag, with the names that opened before it in `open`. Returns whether it closes none of them. */
export function closesEarlier({ kind, name }: RoughTag, open: string[]): boolean {
  if (kind === 'start') open.push(name);
  if (kind !== 'end') return false;
  for (let i = open.length - 1; i >= 0 && i >= open.length - DEEPEST_MATCH; i--) {
    if (open[i] !== name) continue;
    while (open.length > i) open.pop();
    return false;
  }
  const isMisspelt = open.length > 0 && areSimilar(open[open.length - 1], name);
  if (isMisspelt) open.pop();
  else open.length = 0;
  return !isMisspelt;
}

/** The names of the end tags in `tags` that close something opened before them. */
export function* closersIn(tags: Iterable<RoughTag>): Generator<string> {
  const open: string[] = [];
  for (const tag of tags) if (closesEarlier(tag, open)) yield tag.name;
}

/** The tags of two windows, read as far as they are asked for. Faults close together share them. */
class TagsAhead {
  readonly text: string;
  private readonly tags: RoughTag[] = [];
  private readonly reading: Generator<RoughTag>;
  /** The tag that the last fault was followed by. */
  private first = 0;

  constructor(
    private readonly buffer: string,
    length: number,
    readonly start: number,
  ) {
    this.text = buffer.slice(start, Math.min(length, start + 2 * WINDOW));
    this.reading = roughTags(this.text);
  }

  /** Goes on to the tags from `from`. That takes a whole window, and a tag that is known to end there. */
  moveTo(buffer: string, from: number): boolean {
    const index = from - this.start;
    if (buffer !== this.buffer || index > WINDOW) return false;
    const { tags } = this;
    while (this.first < tags.length && tags[this.first].end <= index) this.first++;
    return tags[this.first - 1]?.end === index;
  }

  /** The n-th tag from here, if it is known before the index `limit` where that ends. */
  at(n: number, limit: number): RoughTag | undefined {
    const { tags, text } = this;
    if (this.first + n === tags.length) {
      const { done, value } = this.reading.next() as IteratorResult<RoughTag, undefined>;
      if (done) return undefined;
      tags.push(value);
    }
    const tag = tags[this.first + n];
    const known = text[tag.end - 1] === '>' ? tag.end : text.indexOf('<', tag.end) + 1;
    return known <= limit ? tag : undefined;
  }
}

const lastAhead = new WeakMap<State, TagsAhead>();

export interface Outlook {
  /** The next few end tags that close an element which is open now. */
  readonly closers: string[];
  /** The document has no others. */
  readonly complete: boolean;
  /** The indentation of the next tag. It is -1 within a line, and undefined if there is no tag. */
  readonly nextIndent: number | undefined;
}

export function lookAhead(s: State, from: number): Outlook {
  const window = windowAt(s, from);
  let ahead = lastAhead.get(s);
  if (!ahead?.moveTo(s.text, from))
    lastAhead.set(s, (ahead = new TagsAhead(s.text, s.length, from)));
  const offset = from - ahead.start;
  const limit = offset + window.length;
  const next = ahead.at(0, limit);
  const nextIndent = next && indentAt(window, next.start - offset);

  const open: string[] = [];
  const closers: string[] = [];
  for (let count = 0, tag = next; tag; tag = ahead.at(++count, limit)) {
    if (count < MOST_TAGS && closesEarlier(tag, open)) closers.push(tag.name);
    if (count === MOST_TAGS || closers.length === ENOUGH_CLOSERS)
      return { closers, complete: false, nextIndent };
  }
  return { closers, complete: window.length < WINDOW, nextIndent };
}

/** Whether one name could be a slip of the keyboard for the other. */
export function areSimilar(first: string, second: string): boolean {
  const a = first.toLowerCase();
  const b = second.toLowerCase();
  const shortest = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && a[head] === b[head]) head++;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const different = Math.max(a.length, b.length) - head - tail;
  return different <= Math.min(2, head + tail);
}
