/** The problems that say why a document was not validated. */
import { validityProblem, type Obstacle, type Problem } from '../../parser/problems';
import type { Range } from '../../parser/text';

export const notValidatedFor = (obstacle: Obstacle, range: Range, message: string): Problem =>
  validityProblem('not-validated', range, message, { kind: 'obstacle', obstacle });

export const partlyValidatedFor = (obstacle: Obstacle, range: Range, message: string): Problem =>
  validityProblem('partly-validated', range, message, { kind: 'obstacle', obstacle });

/** Validation met a well-formedness error, which another parse of the document may not meet. */
export function stoppedBy(error: Problem): Problem {
  const problem = notValidatedFor('syntax', error, `Validation stopped. ${error.message}`);
  return error.related ? { ...problem, related: error.related } : problem;
}
