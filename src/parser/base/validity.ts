import { escapeInvisible, shorten } from './describe';
import type { ProblemDetail } from './details';
import type { Range } from './position';
import type { Problem } from './problems';
import type { ValidityCode } from './validity-codes';

export type { ValidityCode };

const LONGEST_MESSAGE = 1000;

export function validityProblem(
  code: ValidityCode,
  { start, end }: Range,
  message: string,
  detail?: ProblemDetail,
): Problem {
  return {
    code,
    severity: code === 'partly-validated' ? 'warning' : 'error',
    message: escapeInvisible(shorten(message, LONGEST_MESSAGE)),
    start,
    end,
    detail,
    ofValidity: true,
  };
}
