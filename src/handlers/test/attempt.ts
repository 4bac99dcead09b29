/** Runs one trial, and compares its result with the baseline. */
import type { Outcome, RunOnce } from '../run/outcome';
import { RunError, type Finding } from '../run/runner';
import { firstDifference } from './compare';
import type { Noise } from './noise';
import { resultOf, type Result } from './result';
import type { Survey } from './survey';
import type { Trial } from './trials';
import { describeDifference } from './wording';

/** What a trial is compared with. */
export interface Baseline {
  readonly survey: Survey;
  /** The result with each text in one piece. */
  readonly expected: Result;
  readonly noise: Noise;
}

export type TrialRun =
  | { readonly kind: 'ran'; readonly result: Result }
  /** The run failed or was cut short, so there is nothing to compare. */
  | { readonly kind: 'inconclusive'; readonly reason: string }
  /** The variation changed nothing that the code gets. */
  | { readonly kind: 'skipped'; readonly reason: string };

/** Why the run proves nothing, if a limit ended it. */
export function whyCutShort({ cut, timedOut }: Outcome): string | undefined {
  if (!cut && !timedOut) return undefined;
  const limit = timedOut ? 'the time limit' : 'the limit on what is kept';
  return `a run was cut short by ${limit}, and so proves nothing. Try a smaller document.`;
}

const pieceCount = ({ steps }: Result): number =>
  [...steps.values()].reduce((sum, { pieces }) => sum + pieces.length, 0);

export const haveEquallyManyPieces = (a: Result, b: Result): boolean =>
  pieceCount(a) === pieceCount(b);

export async function attempt(
  trial: Trial,
  runOnce: RunOnce,
  { survey, expected }: Omit<Baseline, 'noise'>,
): Promise<TrialRun> {
  try {
    const outcome = await runOnce(trial.change);
    const reason = whyCutShort(outcome);
    if (reason) return { kind: 'inconclusive', reason };
    const result = resultOf(outcome, survey, trial.restore);
    const isUncut = trial.variation === 'text' && haveEquallyManyPieces(result, expected);
    if (isUncut && result.thrown?.text === expected.thrown?.text)
      return { kind: 'skipped', reason: 'the code gets no text that its parser could cut.' };
    return { kind: 'ran', result };
  } catch (error) {
    if (error instanceof RunError) return { kind: 'inconclusive', reason: error.message };
    throw error;
  }
}

/** The first way in which `actual` is wrong. `condition` names what was changed to cause that. */
export function findingOf(
  { variation, explain }: Trial,
  baseline: Baseline,
  actual: Result,
  condition?: string,
): Finding | undefined {
  const comparison = { ...baseline, variation, actual };
  const first = firstDifference(comparison);
  if (!first) return undefined;
  const { difference, range, advice } = explain(comparison, first);
  const { start, end } = range;
  return { variation, start, end, difference: describeDifference(difference, condition), advice };
}
