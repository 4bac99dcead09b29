import { firstIllegal, normalizeLineEnds } from '../base/chars';
import { EVIDENCE, badByteProblem, escapedByte } from '../bytes/bad-bytes';
import type { State } from '../scanner/state';
import { Once } from '../scanner/tentative';

/** Whether the decoder put a byte that it could not read at `index`. */
export function isBadByte(s: State, index: number): boolean {
  return s.decoding !== undefined && escapedByte(s.text.charCodeAt(index)) >= 0;
}

/** Reports the character at `index`. A wrong encoding is one fault, so only its first byte counts. */
export function reportIllegal(s: State, index: number): void {
  if (!s.decoding || !isBadByte(s, index)) {
    s.fail('illegal-character', index, index + 1, s.describe(index));
    return;
  }
  if (s.decoding.conflict || s.isSuppressed(Once.BadByte)) return;
  s.suppress(Once.BadByte);
  s.need(index + EVIDENCE);
  const evidence = s.text.slice(index, Math.min(s.length, index + EVIDENCE));
  s.report(badByteProblem(evidence, s.decoding)(s.range(index, index + 1)));
}

/** Char*, checked, with its line ends normalised. */
export function checkedText(s: State, from: number, to: number): string {
  const { text, classes } = s;
  for (
    let i = firstIllegal(text, from, to, classes);
    i < to;
    i = firstIllegal(text, i + 1, to, classes)
  ) {
    reportIllegal(s, i);
  }
  return normalizeLineEnds(text.slice(from, to), classes);
}
