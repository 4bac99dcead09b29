import { Is, isPairAt, nameEnd, nameTokenEnd } from '../base/chars';
import { checkedText, isBadByte } from '../grammar/characters';
import type { State } from '../scanner/state';

/** Where a name ends, taking in bad bytes and control characters, which are faults of their own. */
export function looseNameEnd(s: State, start: number): number {
  const { text } = s;
  let end = nameEnd(text, start);
  for (; ; end = nameTokenEnd(text, end + 1)) {
    s.need(end);
    if (end >= s.length || s.classes[text.charCodeAt(end)] & Is.Legal || isPairAt(text, end))
      return end;
    if (end === start && !isBadByte(s, end)) return end;
  }
}

/** The name as it was meant, after reporting the characters that do not belong in it. */
export function cleanName(s: State, start: number, end: number): string {
  const written = checkedText(s, start, end);
  return nameEnd(written, 0) === written.length
    ? written
    : written.replace(/[\p{Cc}\ufffe\uffff]/gu, '');
}
