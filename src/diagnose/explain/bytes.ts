import { ByteSource } from '../../io/byte-source';
import type { Bytes } from '../../io/bytes';
import type { Pace } from '../../io/pace';
import { piecesOf, textBetween, type Source } from '../../io/source';
import { WordTally, encodingKey, strayByteProblem } from '../../parser/encodings';
import { createProblem, detailOf, type Problem, type ProblemCode } from '../../parser/problems';
import { ORIGIN, positionAfter, type Position } from '../../parser/text';
import { Snapshot } from '../../trace/snapshot';

export interface BytesFinding {
  /** All that a parser finds in the bytes. Lines and columns fit the editor's text; offsets do not. */
  readonly problems: Problem[];
  /** The one among them that is about the encoding. */
  readonly cause: Problem | undefined;
  readonly parserEncoding: string;
  /** Whether the editor's encoding can be declared without changing text that is valid UTF-8. */
  readonly mayDeclareShown: boolean;
}

const ABOUT_ENCODING: ProblemCode[] = [
  'bad-byte',
  'encoding-mismatch',
  'encoding-undeclared',
  'unsupported-encoding',
];

/**
 * Compares a saved file with what the editor shows of it. Where a parser gets the same text without
 * complaint, there is no finding.
 */
export async function checkBytes(
  bytes: Bytes,
  { source: shown, options, pace }: Pick<Snapshot, 'source' | 'options' | 'pace'>,
  editorEncoding: string,
): Promise<BytesFinding | undefined> {
  const parsed = new ByteSource(bytes);
  const difference = await firstDifference(parsed, shown, pace);
  if (!parsed.decoding || (!difference && !parsed.decoding.conflict)) return undefined;

  const trace = new Snapshot(parsed, 'builtin', options).trace();
  await trace.run(pace);
  const problems: Problem[] = [];
  for (const problem of await trace.problems())
    problems.push(await withCheckedGuess(problem, bytes, parsed, pace));
  const parserEncoding = parsed.decoding.encoding;
  let cause = problems.find(({ code }) => ABOUT_ENCODING.includes(code));
  if (
    !cause &&
    difference &&
    !encodingKey(parserEncoding).startsWith(encodingKey(editorEncoding))
  ) {
    const range = { start: difference, end: positionAfter(difference, ' ') };
    problems.unshift(
      (cause = createProblem('decoded-differently', range, editorEncoding, parserEncoding)),
    );
  }
  const asUtf8 = await tallyOf(new ByteSource(bytes, 'UTF-8'), pace);
  return { problems, cause, parserEncoding, mayDeclareShown: !asUtf8.isChangedBy(editorEncoding) };
}

async function tallyOf(source: Source, pace: Pace): Promise<WordTally> {
  const tally = new WordTally();
  for await (const piece of piecesOf(source)) {
    tally.add(piece);
    await pace.breathe();
  }
  return tally;
}

/** A parser guesses an encoding from the text near a bad byte. A fix needs the whole file to agree. */
async function withCheckedGuess(
  problem: Problem,
  bytes: Bytes,
  parsed: ByteSource,
  pace: Pace,
): Promise<Problem> {
  const likely = detailOf(problem, 'likely-encoding')?.encoding;
  if (!likely || !parsed.decoding) return problem;
  // That guess is about another file.
  if (problem.inEntity) return { ...problem, detail: undefined };
  if ((await tallyOf(parsed, pace)).isChangedBy(likely)) {
    const byte = await textBetween(parsed, problem.start.offset, problem.end.offset);
    return strayByteProblem(byte, parsed.decoding.encoding, problem);
  }
  const { hasBadBytes } = await tallyOf(new ByteSource(bytes, likely), pace);
  return hasBadBytes ? { ...problem, detail: undefined } : problem;
}

/** Editors unify line ends, so those do not count. */
async function* withLineFeeds(source: Source): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const piece of piecesOf(source)) {
    const text = afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    yield text.replace(/\r\n?/g, '\n');
  }
}

async function firstDifference(
  parsed: Source,
  shown: Source,
  pace: Pace,
): Promise<Position | undefined> {
  const editor = withLineFeeds(shown);
  let ahead = '';
  let position = ORIGIN;
  for await (const piece of withLineFeeds(parsed)) {
    while (ahead.length < piece.length) {
      const next = await editor.next();
      if (next.done) break;
      ahead += next.value;
    }
    if (ahead.slice(0, piece.length) !== piece) {
      let same = 0;
      while (ahead[same] === piece[same]) same++;
      return positionAfter(position, piece.slice(0, same));
    }
    ahead = ahead.slice(piece.length);
    position = positionAfter(position, piece);
    await pace.breathe();
  }
  return undefined;
}
