import { escapeInvisible, shorten } from './describe';
import type { Range } from './position';
import type { Problem } from './problems';
import type { ValidityCode } from './validity-codes';

export type { ValidityCode };

const LONGEST_MESSAGE = 1000;

/** `remedy` is for a near miss: the name or value to write in place of the range. */
export function validityProblem(
  code: ValidityCode,
  { start, end }: Range,
  message: string,
  remedy?: string,
): Problem {
  return {
    code,
    severity: code === 'partly-validated' ? 'warning' : 'error',
    message: escapeInvisible(shorten(message, LONGEST_MESSAGE)),
    start,
    end,
    remedy,
    ofValidity: true,
  };
}
