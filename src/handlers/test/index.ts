/** Finds a handler's bugs by running it on what another parser or producer might make of the document. */
import type { Outcome, RunOnce } from '../run/outcome';
import { RunError, type Finding, type RunRequest, type TestReport } from '../run/runner';
import { firstDifference } from './compare';
import { Noise } from './noise';
import { resultOf, type Result } from './result';
import { surveyOf, type Survey } from './survey';
import { trialsFor, type Trial } from './trials';
import { told } from './wording';

const WHOLE = { text: 'whole' } as const;

const isCutShort = ({ cut, timedOut }: Outcome): boolean => cut || timedOut;

function cutShort(what: string, { timedOut }: Outcome): string {
  const limit = timedOut ? 'the time limit' : 'the limit on what is kept';
  return `${what}: a run was cut short by ${limit}, and so proves nothing. Try a smaller document.`;
}

const pieceCount = ({ steps }: Result): number =>
  [...steps.values()].reduce((sum, { pieces }) => sum + pieces.length, 0);

/** What the trial gave, or a remark on why it gave nothing. */
async function attempt(
  trial: Trial,
  runOnce: RunOnce,
  survey: Survey,
  expected: Result,
): Promise<Result | string> {
  const untested = `Could not test ${trial.title}`;
  try {
    const outcome = await runOnce(trial.change);
    if (isCutShort(outcome)) return cutShort(untested, outcome);
    const result = resultOf(outcome, survey, trial.restore);
    const isUncut = trial.variation === 'text' && pieceCount(result) === pieceCount(expected);
    if (!isUncut || result.thrown?.text !== expected.thrown?.text) return result;
    return `Did not try ${trial.title}: the code gets no text that its parser could cut.`;
  } catch (error) {
    if (error instanceof RunError) return `${untested}: ${error.message}`;
    throw error;
  }
}

function findingOf(
  trial: Trial,
  survey: Survey,
  noise: Noise,
  expected: Result,
  actual: Result,
): Finding | undefined {
  const { variation } = trial;
  const comparison = { variation, survey, noise, expected, actual };
  const first = firstDifference(comparison);
  if (!first) return undefined;
  const { difference, range, advice } = trial.explain(comparison, first);
  return { variation, start: range.start, end: range.end, difference: told(difference), advice };
}

/** For what does not happen on the document as it is. */
const supposed = (finding: Finding, { title }: Trial): Finding => ({
  ...finding,
  difference: `With ${title}, ${finding.difference.replace(/^The/, 'the')}`,
});

function caveats(expected: Result, noise: Noise): string[] {
  const remarks = [];
  const isSilent = !expected.printed.stdout && !expected.printed.stderr && !expected.printed.parse;
  if (expected.thrown ?? expected.failure)
    remarks.push(
      'The code fails even with each text in one piece, so it was tested only up to there.',
    );
  else if (isSilent && expected.fields.size === 0)
    remarks.push(
      'The code prints nothing and shows no fields, so only exceptions could be compared.',
    );
  if (Object.values(noise.output).some(({ order }) => order === 'none'))
    remarks.push(
      'Some output was not compared, because two identical runs print different numbers of lines.',
    );
  return remarks;
}

/**
 * Runs the code up to six times. Text in one piece is the reference. That run is the first and also the
 * last, so that a clock which ticks during any other differs between those two.
 */
export async function testHandler(request: RunRequest, runOnce: RunOnce): Promise<TestReport> {
  const { source, options, pace, onStep } = request;
  onStep?.('Running with each text in one piece');
  const first = await runOnce(WHOLE);
  onStep?.('Running on the document as it is');
  const run = await runOnce();
  const untested = (remark: string): TestReport => ({ run, findings: [], remarks: [remark] });
  const short = [first, run].find(isCutShort);
  if (short) return untested(cutShort('Nothing was tested', short));
  const survey = await surveyOf(source, options, pace);
  if (survey.parts.length === 0)
    return untested('Nothing was tested: the document has no elements.');

  const expected = resultOf(first, survey);
  const { trials, remarks: omissions } = trialsFor(survey, options, expected);
  const results: (Result | string)[] = [];
  for (const trial of trials) {
    onStep?.(`Trying ${trial.title}`);
    results.push(await attempt(trial, runOnce, survey, expected));
  }
  onStep?.('Running once more, to see what changes by itself');
  const last = await runOnce(WHOLE);
  if (isCutShort(last)) return untested(cutShort('Nothing was tested', last));
  const noise = new Noise(expected, resultOf(last, survey));

  const natural = resultOf(run, survey);
  const real = findingOf(trials[0], survey, noise, expected, natural);
  // With the same strings in both runs, only the probe's holding back of text can have made a difference.
  if (real && run.api === 'sax' && pieceCount(natural) === pieceCount(expected))
    results[0] = `Could not test ${trials[0].title}: the code reads the state of the parser, which moves on while text is held back.`;

  const findings = trials.flatMap((trial, i) => {
    const result = results[i];
    if (real?.variation === trial.variation && (run.api !== 'sax' || typeof result !== 'string'))
      return real;
    const finding = typeof result !== 'string' && findingOf(trial, survey, noise, expected, result);
    return finding ? supposed(finding, trial) : [];
  });
  const tried = results.map((result, i) =>
    typeof result === 'string' ? result : `Tried ${trials[i].title}.`,
  );
  return { run, findings, remarks: [...tried, ...omissions, ...caveats(expected, noise)] };
}
