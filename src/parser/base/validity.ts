/** Problems of validity. A DTD and a schema share these codes, and word their own messages. */
import { escapeInvisible, shorten } from './describe';
import type { Range } from './position';
import type { Problem } from './problems';

export const VALIDITY_CODES = [
  // The document breaks its grammar
  'wrong-root',
  'undeclared-element',
  'unexpected-element',
  'missing-element',
  'unexpected-text',
  'unexpected-attribute',
  'missing-attribute',
  'invalid-value',
  'duplicate-id',
  'dangling-reference',
  'invalid',
  'invalid-dtd',
  // It could not be held to one
  'no-grammar',
  'grammar-not-read',
  'remote-grammar',
  'schema-error',
  'needs-xsd-1-1',
  'not-validated',
  // A warning
  'partly-validated',
] as const;

export type ValidityCode = (typeof VALIDITY_CODES)[number];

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
