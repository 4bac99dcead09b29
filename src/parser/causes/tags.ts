/** What conflicts, template code and escaping do to a tag that is known to be broken. */
import { literalText } from '../grammar/character-data';
import type { GuessedValue } from '../recovery/attribute-value';
import { windowAt } from '../recovery/lookahead';
import type { State } from '../scanner/state';
import type { Token } from '../scanner/token';
import {
  conflictIn,
  conflictMarker,
  leaveConflict,
  markerAt,
  markerInTag,
  noteMarker,
  passOver,
} from './conflict';
import { noteEscaping } from './escaping';
import { codeAt, noteCode } from './template';

const LONGEST_VALUE = 0x2000;

/** Reads a marker or a piece of code at the read position, which only looks like a tag. */
export function foreignMarkup(s: State): Token | undefined {
  const marker = markerAt(s, s.pos);
  if (marker) return conflictMarker(s, marker);
  const code = s.sees('<i', s.pos) || s.sees('</i', s.pos) ? undefined : codeAt(s, s.pos);
  const written = code ?? computedTag(s);
  if (!written) return undefined;
  noteCode(s, s.pos, written);
  return literalText(s, s.pos + written.length, written);
}

/** A tag whose name is code, such as `<{{ name }}>`. */
function computedTag(s: State): string | undefined {
  const nameStart = s.pos + (s.sees('</', s.pos) ? 2 : 1);
  s.need(nameStart);
  const code = codeAt(s, nameStart);
  if (!code) return undefined;
  const end = nameStart + code.length;
  const rest = /^[^<>]*>/.exec(windowAt(s, end, LONGEST_VALUE))?.[0];
  return rest && s.text.slice(s.pos, end) + rest;
}

/** If what stands at `index` in a tag is no attribute but one of these, where it ends. */
export function foreignPieceEnd(s: State, index: number): number | undefined {
  const marker = markerAt(s, index);
  if (marker) return markerInTag(s, index, marker);
  if (s.facts.cause === 'string literal' && s.sees('\\', index))
    return /^\\[nrt]/.test(windowAt(s, index, 2)) ? index + 2 : undefined;
  const code = codeAt(s, index);
  if (!code) return undefined;
  noteCode(s, index, code);
  return index + code.length;
}

/** The value at `start`, if its quotes are escaped, or it holds a conflict or code that breaks it. */
export function foreignValue(s: State, start: number): GuessedValue | undefined {
  const text = windowAt(s, start, LONGEST_VALUE);
  const escaped = /^(\\+["']|""(?![=\s/]))[^"<>]*?\1(?=[\s/>\\])/.exec(text);
  if (escaped) {
    const [{ length }, quote] = escaped;
    noteEscaping(s, start, start + quote.length, quote === '""' ? 'doubledQuotes' : 'backslashes');
    return { from: start + quote.length, to: start + length - quote.length, end: start + length };
  }
  if (/^["']/.test(text)) return withConflict(s, start, text) ?? withCode(s, start, text);
  const code = codeAt(s, start);
  if (!code) return undefined;
  noteCode(s, start, code);
  return { from: start, to: start + code.length, end: start + code.length };
}

function withConflict(s: State, start: number, text: string): GuessedValue | undefined {
  const to = start + text.indexOf(text[0], 1);
  const resumed = leaveConflict(s, start, to);
  if (resumed !== undefined) {
    const quote = resumed + windowAt(s, resumed).indexOf(text[0]);
    if (quote >= resumed) return { from: start + 1, to: quote, end: quote + 1 };
  }
  const index = conflictIn(s, start, to);
  if (index < 0) return undefined;
  noteMarker(s, index, markerAt(s, index) ?? '');
  passOver(s, s.text.slice(index, to));
  return { from: start + 1, to, end: to + 1 };
}

function withCode(s: State, start: number, text: string): GuessedValue | undefined {
  let first: [index: number, code: string] | undefined;
  let i = 1;
  while (i < text.length && text[i] !== text[0]) {
    const code = codeAt(s, start + i);
    if (!code && text[i] === '<') return undefined;
    // An opener whose closer lies in a later tag is only text.
    if (code && !code.startsWith('<') && /["']\s*\/?>[^]*</.test(code)) return undefined;
    if (code && (code.includes('<') || code.includes(text[0]))) first ??= [start + i, code];
    i += code?.length ?? 1;
  }
  if (!first || i >= text.length) return undefined;
  noteCode(s, ...first);
  return { from: start + 1, to: start + i, end: start + i + 1 };
}
