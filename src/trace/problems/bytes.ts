import { EVIDENCE, badByteProblem, firstBadByte } from '../../parser/bytes/bad-bytes';
import { createProblem, type Problem } from '../../parser/problems';
import { ORIGIN, type Position } from '../../parser/position';
import type { Pace } from '../pace';
import { ByteSource, bytesInMemory } from '../sources/byte-source';
import { piecesOf, textBetween, type Source } from '../sources/source';

export interface BytesFinding {
  /** Its range is in the editor's text, by line and column. */
  readonly problem: Problem;
  /** The encoding in which a parser reads the file. */
  readonly parserEncoding: string;
}

/** Editors unify line ends, so those do not count. */
async function* lines(source: Source): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const piece of piecesOf(source)) {
    const text = afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    yield text.replace(/\r\n?/g, '\n');
  }
}

function advance({ offset, line, column }: Position, text: string): Position {
  let last = -1;
  for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) {
    line++;
    last = i;
  }
  return {
    offset: offset + text.length,
    line,
    column: last < 0 ? column + text.length : text.length - last,
  };
}

/**
 * Compares a saved file with what the editor shows of it. The editor ignores the declared encoding
 * and replaces bad bytes, so its text can look sound while no parser accepts the file.
 */
export async function checkBytes(
  bytes: Uint8Array,
  shown: Source,
  editorEncoding: string,
  pace: Pace,
): Promise<BytesFinding | undefined> {
  const parsed = new ByteSource(bytesInMemory(bytes));
  const head = await textBetween(parsed, 0, EVIDENCE);
  const { decoding } = parsed;
  if (!decoding) return undefined;
  const at = (start: Position, length: number) => ({
    start,
    end: advance(start, ' '.repeat(length)),
  });
  const found = (problem: Problem) => ({ problem, parserEncoding: decoding.encoding });
  if (decoding.conflict) {
    const [, before = '', name = '<'] =
      /^(<\?xml[^>]*?encoding\s*=\s*["'])([^"']+)/.exec(head) ?? [];
    return found(decoding.conflict(at(advance(ORIGIN, before), name.length)));
  }

  const editor = lines(shown);
  let ahead = '';
  let position = ORIGIN;
  let difference: Position | undefined;
  for await (const piece of lines(parsed)) {
    const bad = firstBadByte(piece);
    if (bad >= 0)
      return found(
        badByteProblem(piece.slice(bad), decoding)(at(advance(position, piece.slice(0, bad)), 1)),
      );
    while (!difference && ahead.length < piece.length) {
      const next = await editor.next();
      if (next.done) break;
      ahead += next.value;
    }
    if (!difference && !ahead.startsWith(piece)) {
      let same = 0;
      while (ahead[same] === piece[same]) same++;
      difference = advance(position, piece.slice(0, same));
    }
    ahead = ahead.slice(piece.length);
    position = advance(position, piece);
    await pace.breathe();
  }
  return (
    difference &&
    found(
      createProblem('decoded-differently', at(difference, 1), editorEncoding, decoding.encoding),
    )
  );
}
