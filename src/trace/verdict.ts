/** What a validation says of a document. Only a check that ran to its end can say "valid". */
import { leavesUnchecked, type Problem } from '../parser/problems';

export type Verdict =
  | { readonly kind: 'valid' }
  /** `unchecked` says why there may be more errors than were found. */
  | { readonly kind: 'invalid'; readonly unchecked?: Problem }
  /** No error was found, but some or all of the document was not checked. */
  | { readonly kind: 'not-validated'; readonly reason: Problem };

/** A verdict, with the problems to show for it. */
export interface Validity {
  readonly verdict: Verdict;
  readonly problems: Problem[];
}

/** The first reason why a part of the document was not checked. */
export function reasonOf(verdict: Verdict): Problem | undefined {
  if (verdict.kind === 'valid') return undefined;
  return verdict.kind === 'invalid' ? verdict.unchecked : verdict.reason;
}

/** The verdict of two checks of one document. It is valid only if both are. */
export function together(first: Verdict, second: Verdict): Verdict {
  if (first.kind === 'invalid' || second.kind === 'invalid')
    return { kind: 'invalid', unchecked: reasonOf(first) ?? reasonOf(second) };
  return first.kind === 'valid' ? second : first;
}

/** For a check that has ended, and has given a problem for each part that it left out. */
export function verdictOf(problems: readonly Problem[]): Verdict {
  const reason = problems.find(leavesUnchecked);
  if (!problems.every(leavesUnchecked)) return { kind: 'invalid', unchecked: reason };
  return reason ? { kind: 'not-validated', reason } : { kind: 'valid' };
}

/** For a check that could not be made. */
export const gaveUp = (reason: Problem, ...others: Problem[]): Validity => ({
  verdict: { kind: 'not-validated', reason },
  problems: [reason, ...others],
});
