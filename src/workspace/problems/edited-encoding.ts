/** What becomes of a saved file's encoding problem while its text is edited. */
import { declaredEncoding } from '../../diagnose/fixes/declare-encoding';
import type { Problem } from '../../parser/problems';
import { ORIGIN, positionAfter } from '../../parser/text';

/** What the editor showed of the saved file. */
export interface SavedText {
  readonly declared: string | undefined;
  /** It showed U+FFFD for bytes that it could not read, and would save that. */
  readonly lostBytes: boolean;
}

const LOST = '\ufffd';

export const describeSaved = (text: string): SavedText => ({
  declared: declaredEncoding(text),
  lostBytes: text.includes(LOST),
});

function movedTo(index: number, text: string, problem: Problem): Problem {
  const start = positionAfter(ORIGIN, text.slice(0, index));
  return { ...problem, start, end: positionAfter(start, text[index]) };
}

/** The problem at its place in the edited `text`, unless the edits have ended it. */
export function afterEdits(cause: Problem, saved: SavedText, text: string): Problem | undefined {
  const lost = saved.lostBytes ? text.indexOf(LOST) : -1;
  if (lost >= 0) {
    const message = `${cause.message} Saving now would lose the bytes that the editor could not read.`;
    return movedTo(lost, text, { ...cause, message });
  }
  if (declaredEncoding(text) !== saved.declared) return undefined;
  if (cause.code === 'bad-byte' && saved.lostBytes) return undefined;
  if (cause.code !== 'bad-byte' && cause.code !== 'decoded-differently') return cause;
  const foreign = text.search(/[^\t\n\r -~]/);
  return foreign < 0 ? undefined : movedTo(foreign, text, cause);
}
