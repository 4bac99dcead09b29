/**
 * Finds tags in text that may be broken. It accepts a tag with any damage after its name and reads
 * no attributes, because recovery needs only the nesting, and needs it fast. To judge whether markup
 * is well-formed, the fixes have a strict reader of their own, `piecesIn`.
 */
import { nameTokenEnd } from '../base/chars';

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

/**
 * The end of the comment, CDATA section or processing instruction at `start`. It is -1 if that is
 * never closed, and undefined if none starts there.
 */
export function sectionEnd(text: string, start: number): number | undefined {
  const section = SECTIONS.find(([opener]) => text.startsWith(opener, start));
  if (!section) return undefined;
  const [opener, closer] = section;
  const close = text.indexOf(closer, start + opener.length);
  return close < 0 ? -1 : close + closer.length;
}

/** Whatever looks like a tag in `text`, well-formed or not. */
export function* roughTags(text: string): Generator<RoughTag> {
  for (let start = text.indexOf('<'), next; start >= 0; start = next) {
    const afterSection = sectionEnd(text, start);
    if (afterSection === -1) return;
    next = text.indexOf('<', afterSection ?? start + 1);

    const isEnd = text[start + 1] === '/';
    const nameStart = start + (isEnd ? 2 : 1);
    const name = text.slice(nameStart, nameTokenEnd(text, nameStart));
    if (name === '') continue;
    const end = tagEnd(text, nameStart + name.length, next < 0 ? text.length : next);
    if (end < 0 && next < 0) return;
    const opening = end >= 0 && text[end - 2] === '/' ? 'empty' : 'start';
    const kind = isEnd ? 'end' : opening;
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
