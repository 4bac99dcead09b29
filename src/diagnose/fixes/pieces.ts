/**
 * Cuts text into well-formed tags and what lies between them. The parser's `roughTags` cannot do this
 * job: it accepts broken tags on purpose and reads no attributes, while a fix must know whether its
 * result is well-formed, and which attributes that has.
 */
import { sectionEnd } from '../../parser/markup';
import { isOneSlip } from './fix';

export interface Tag {
  readonly kind: 'start' | 'end' | 'empty';
  readonly name: string;
  /** Names and values, as written. */
  readonly attributes: readonly (readonly [string, string])[];
  /** The white space before its `>` or `/>`. */
  readonly tail: string;
}

export interface Piece {
  readonly start: number;
  readonly end: number;
  /** Missing for a comment, a CDATA section, an instruction and whatever is broken. */
  readonly tag?: Tag;
  readonly isBroken: boolean;
  /** All from the end of the markup to the next `<`. */
  readonly text: string;
}

const PART = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.\-]*`;
const NAME = `${PART}(?::${PART})?`;
const SPACE = String.raw`[ \t\r\n]`;
const ATTRIBUTE = `${SPACE}+(${NAME})${SPACE}*=${SPACE}*("[^"<]*"|'[^'<]*')`;
const ATTRIBUTES = new RegExp(ATTRIBUTE, 'gu');
const TAG = new RegExp(`<(/?)(${NAME})((?:${ATTRIBUTE}){0,1000})(${SPACE}*)(/?)>`, 'uy');

function markupAt(text: string, start: number): { tag?: Tag; end: number } | undefined {
  TAG.lastIndex = start;
  const match = TAG.exec(text);
  if (!match) {
    const end = sectionEnd(text, start) ?? -1;
    return end < 0 ? undefined : { end };
  }
  const [all, slash, name, written, , , tail, emptySlash] = match;
  if (slash && (written || emptySlash)) return undefined;
  const attributes = written
    ? Array.from(
        written.matchAll(ATTRIBUTES),
        ([, key, value]) => [key, value.slice(1, -1)] as const,
      )
    : [];
  const opening = emptySlash ? 'empty' : 'start';
  const kind = slash ? 'end' : opening;
  return { tag: { kind, name, attributes, tail }, end: start + all.length };
}

export const startsMarkup = (text: string, at: number): boolean => markupAt(text, at) !== undefined;

/** Each piece of markup with the text after it. What precedes the first `<` is left out. */
export function* piecesIn(text: string): Generator<Piece> {
  for (let start = text.indexOf('<'); start >= 0;) {
    const markup = markupAt(text, start);
    const textStart = markup?.end ?? start + 1;
    const next = text.indexOf('<', textStart);
    const end = next < 0 ? text.length : next;
    yield { start, end, tag: markup?.tag, isBroken: !markup, text: text.slice(textStart, end) };
    start = next;
  }
}

/** At least this many of the innermost open elements are remembered. */
const DEEPEST = 1000;

/** Brings the names of the open elements up to date. An end tag that matches none, even as a typo, is ignored. */
export function follow(open: string[], { kind, name }: Pick<Tag, 'kind' | 'name'>): void {
  if (kind === 'start') {
    open.push(name);
    if (open.length > 2 * DEEPEST) open.splice(0, DEEPEST);
  }
  if (kind !== 'end') return;
  const index = open.lastIndexOf(name);
  if (index >= 0) open.length = index;
  else if (open.length > 0 && isOneSlip(open[open.length - 1], name)) open.pop();
}

/** Whether text or a value holds what is left of a tag. */
export const hasDebris = (text: string): boolean => /\S>|^\s*>|>\s*$|=\s*["']/.test(text);
