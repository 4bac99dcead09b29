/**
 * Merge conflicts. Where each side is balanced markup, both are read. Otherwise the first side is
 * read as markup and the rest is given as text, so that the tags around the conflict still pair up.
 */
import { detach, normalizeLineEnds } from '../base/chars';
import { characterData, literalText } from '../grammar/character-data';
import { windowAt } from '../recovery/lookahead';
import { roughTags } from '../recovery/rough-tags';
import type { State } from '../scanner/state';
import type { Facts } from '../scanner/tentative';
import { Token } from '../scanner/token';
import { MARKER } from './patterns';

const LONGEST_LINE = 1024;
const DIVIDER = /^[ \t]*(?:={7,}|\|{7,}(?: .*)?)$/m;
const LAST_MARKER = /^[ \t]*>{7,}(?:[ \t].*)?$/m;

/** A formatter may have indented a marker. */
function startsLine(s: State, index: number): boolean {
  let i = index;
  while (i > s.start && (s.text[i - 1] === ' ' || s.text[i - 1] === '\t')) i--;
  if (i > s.start) return '\r\n'.includes(s.text[i - 1]);
  return s.indent >= 0 || s.base + i === s.startLineStart;
}

/** The marker that fills the line from `index` on. */
export function markerAt(s: State, index: number): string | undefined {
  const first = s.text[index];
  if (s.frames.length > 0 || !'<=|>'.includes(first) || !s.sees(first.repeat(7), index))
    return undefined;
  return startsLine(s, index) ? MARKER.exec(windowAt(s, index, LONGEST_LINE))?.[0] : undefined;
}

function setConflict(s: State, conflict: Facts['conflict']): void {
  s.facts = { ...s.facts, conflict };
}

/** Call with text that was read as part of one token, since the conflict may have ended in it. */
export function passOver(s: State, text: string): void {
  if (s.facts.conflict && LAST_MARKER.test(text)) setConflict(s, undefined);
}

function isBalanced(side: string): boolean {
  const plain = side.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, '');
  if (/<!--|<!\[|<[^>]*$/.test(plain.slice(plain.lastIndexOf('<')))) return false;
  let depth = 0;
  for (const { kind } of roughTags(plain)) {
    if (kind === 'start') depth++;
    if (kind === 'end' && --depth < 0) return false;
  }
  return depth === 0;
}

/** The text from `index` to the end of the conflict's last marker, if that is within reach. */
function restOfConflict(s: State, index: number): { sides: string; end: number } | undefined {
  const text = windowAt(s, index);
  const last = LAST_MARKER.exec(text);
  if (!last) return undefined;
  return { sides: text.slice(0, last.index), end: index + last.index + last[0].length };
}

/** Reports a conflict at its first marker that breaks the document. */
export function noteMarker(s: State, index: number, marker: string): void {
  if (marker.startsWith('<') || !s.facts.conflict)
    s.fail('merge-conflict', index, index + marker.length);
  if (!s.facts.conflict || marker.startsWith('<')) setConflict(s, 'first side');
}

/** Passes a marker, and the sides that are not read as markup. Returns those, and where to go on. */
function pass(s: State, index: number, marker: string): { unread: string; end: number } {
  const end = index + marker.length;
  noteMarker(s, index, marker);
  if (marker.startsWith('>')) setConflict(s, undefined);
  if (marker.startsWith('<') || s.facts.conflict !== 'first side') return { unread: '', end };
  const rest = restOfConflict(s, end);
  if (!rest) return { unread: '', end };
  setConflict(s, undefined);
  const sides = rest.sides.split(DIVIDER).join('');
  return { unread: normalizeLineEnds(sides, s.classes), end: rest.end };
}

/** A marker at the read position, between tags. */
export function conflictMarker(s: State, marker: string): Token {
  const { unread, end } = pass(s, s.pos, marker);
  if (marker.startsWith('<')) {
    const sides = restOfConflict(s, end)?.sides.split(DIVIDER);
    if (!sides || sides.every(isBalanced)) setConflict(s, 'both sides');
  }
  if (unread.trim() !== '') return literalText(s, end, unread);
  s.consume(end);
  return Token.Skipped;
}

/** A marker in a tag. Returns where the tag goes on. */
export function markerInTag(s: State, index: number, marker: string): number {
  const { unread, end } = pass(s, index, marker);
  if (/>\s*[^\s<]/.test(unread))
    s.facts = { ...s.facts, heldText: detach((s.facts.heldText ?? '') + unread) };
  return end;
}

/** Text that a conflict in the last tag left over. */
export function heldText(s: State, text: string): Token {
  s.facts = { ...s.facts, heldText: undefined };
  return literalText(s, s.pos, text);
}

/** Character data inside a conflict. It ends before a marker. */
export function textInConflict(s: State): Token {
  const { text, pos } = s;
  const marker = markerAt(s, pos);
  if (marker) return conflictMarker(s, marker);
  let end = pos + 1;
  for (; end < pos + LONGEST_LINE; end++) {
    s.need(end);
    if (end >= s.length || text[end] === '<' || markerAt(s, end)) break;
  }
  return characterData(s, end);
}

/** Where the conflict ends, if its first side ends in `text[from..to)`. */
export function leaveConflict(s: State, from: number, to: number): number | undefined {
  if (s.facts.conflict !== 'first side' || !DIVIDER.test(s.text.slice(from, to))) return undefined;
  const end = restOfConflict(s, from)?.end;
  if (end !== undefined) setConflict(s, undefined);
  return end;
}

/** Whether a conflict ends ahead whose start was not seen, as in a CDATA section. */
export function isInUnseenConflict(s: State, index: number): boolean {
  const sides = s.facts.conflict ? undefined : restOfConflict(s, index)?.sides;
  return sides !== undefined && !sides.includes('<<<<<<<');
}

/** Where a conflict starts in `text[from..to)`, or -1. */
export function conflictIn(s: State, from: number, to: number): number {
  const found = s.text.slice(from, to).search(/[\r\n]<{7}/);
  return found >= 0 && markerAt(s, from + found + 1) ? from + found + 1 : -1;
}
