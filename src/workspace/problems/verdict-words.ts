/** How the status item and the hover say a verdict. */
import { obstacleOf } from '../../parser/problems';
import { reasonOf, type Verdict } from '../../trace/verdict';

const LABELS: Record<Verdict['kind'], string> = {
  valid: 'Valid',
  invalid: 'Invalid',
  'not-validated': 'Not validated',
};

/** It holds no text of the document. */
export const labelOf = (verdict: Verdict): string =>
  verdict.kind === 'invalid' && verdict.unchecked
    ? 'Invalid, and not fully checked'
    : LABELS[verdict.kind];

/** Why the document was not fully checked, if it was not. It may quote the document. */
export function whyUnchecked(verdict: Verdict): string | undefined {
  const reason = reasonOf(verdict);
  if (!reason) return undefined;
  return obstacleOf(reason) === 'syntax'
    ? `Line ${reason.start.line}: ${reason.message}`
    : reason.message;
}
