/** Finds a handler's bugs by running it on what another parser or producer might make of the document. */
import { APIS } from '../../trace/views/apis';
import type { Outcome, RunOnce } from '../run/outcome';
import type { Finding, RunRequest, TestReport } from '../run/runner';
import {
  attempt,
  findingOf,
  haveEquallyManyPieces,
  whyCutShort,
  type Baseline,
  type TrialRun,
} from './attempt';
import { Noise } from './noise';
import { resultOf, type Result } from './result';
import { surveyOf } from './survey';
import { trialsFor, type Trial } from './trials';

const WHOLE = { text: 'whole' } as const;

const READS_PARSER_STATE: TrialRun = {
  kind: 'inconclusive',
  reason: 'the code reads the state of the parser, which moves on while text is held back.',
};

/** What one trial adds to the report. */
interface TrialReport {
  readonly remark: string;
  readonly finding?: Finding;
}

function reportOn(trial: Trial, run: TrialRun, baseline: Baseline): TrialReport {
  const { title } = trial;
  switch (run.kind) {
    case 'ran':
      return { remark: `Tried ${title}.`, finding: findingOf(trial, baseline, run.result, title) };
    case 'inconclusive':
      return { remark: `Could not test ${title}: ${run.reason}` };
    case 'skipped':
      return { remark: `Did not try ${title}: ${run.reason}` };
  }
}

/** A parser cuts text by itself too. If the unchanged document already shows a bug, that one is reported. */
function reportOnText(
  trial: Trial,
  run: TrialRun,
  baseline: Baseline,
  unchanged: Outcome,
): TrialReport {
  const report = reportOn(trial, run, baseline);
  const result = resultOf(unchanged, baseline.survey);
  const finding = findingOf(trial, baseline, result);
  if (!finding) return report;
  // To join text, the probe delays callbacks. Code that reads the parser's state can notice that.
  if (!APIS[unchanged.api].exposesParserState) return { ...report, finding };
  // The code got the same strings in both runs, so only the delay can have made the difference.
  if (haveEquallyManyPieces(result, baseline.expected))
    return reportOn(trial, READS_PARSER_STATE, baseline);
  return run.kind === 'ran' ? { ...report, finding } : report;
}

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
  const untested = (reason: string): TestReport => ({
    run,
    findings: [],
    remarks: [`Nothing was tested: ${reason}`],
  });
  const cutAtFirst = whyCutShort(first) ?? whyCutShort(run);
  if (cutAtFirst) return untested(cutAtFirst);
  const survey = await surveyOf(source, options, pace);
  if (survey.parts.length === 0) return untested('the document has no elements.');

  const expected = resultOf(first, survey);
  const { trials, omissions } = trialsFor(survey, options, expected);
  const trialRuns = new Map<Trial, TrialRun>();
  for (const trial of trials) {
    onStep?.(`Trying ${trial.title}`);
    trialRuns.set(trial, await attempt(trial, runOnce, { survey, expected }));
  }
  onStep?.('Running once more, to see what changes by itself');
  const last = await runOnce(WHOLE);
  const cutAtLast = whyCutShort(last);
  if (cutAtLast) return untested(cutAtLast);

  const noise = new Noise(expected, resultOf(last, survey));
  const baseline = { survey, expected, noise };
  const reports = [...trialRuns].map(([trial, trialRun]) =>
    trial.variation === 'text'
      ? reportOnText(trial, trialRun, baseline, run)
      : reportOn(trial, trialRun, baseline),
  );
  return {
    run,
    findings: reports.flatMap(({ finding }) => finding ?? []),
    remarks: [...reports.map(({ remark }) => remark), ...omissions, ...caveats(expected, noise)],
  };
}
