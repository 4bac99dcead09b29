/** Puts a difference into words. */
import { escapeInvisible, shorten } from '../../parser/text';
import type { FieldValue } from '../../trace/effects';
import type { Difference } from './compare';
import { textOf } from './result';

const LONGEST = 80;
const CONTEXT = 30;

export function commonStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** A long string is shown from a little before `at`. */
function shown(value: FieldValue, at: number): string {
  if (typeof value !== 'string') return Array.isArray(value) ? `a ${textOf(value)}` : String(value);
  const from = value.length > LONGEST && at > CONTEXT ? at - CONTEXT : 0;
  const part = from > 0 ? `…${value.slice(from).replace(/^[\udc00-\udfff]/, '')}` : value;
  return `"${escapeInvisible(shorten(part, LONGEST))}"`;
}

type Teller = (actual: string | undefined, expected: string | undefined, field: string) => string;

const TELLERS: Record<Difference['what'], Teller> = {
  field(actual, expected, field) {
    if (!expected) return `\`${field}\` is ${actual} but should not exist`;
    return `\`${field}\` is ${actual ?? 'missing'} but should be ${expected}`;
  },
  output(actual, expected) {
    if (!expected) return `The code prints ${actual} but should not`;
    return `The code prints ${actual ?? 'nothing more'} but should print ${expected}`;
  },
  thrown: (actual, expected) =>
    actual
      ? `The code throws ${actual}`
      : `The code throws ${expected} in one run, but not in the other`,
  failure: (actual, expected) =>
    actual
      ? `The program fails with ${actual}`
      : `The program fails with ${expected} in one run, but not in the other`,
};

export function told({ what, field = '', expected, actual }: Difference): string {
  const at =
    what === 'field' || what === 'output' ? commonStart(textOf(expected), textOf(actual)) : 0;
  const show = (value?: FieldValue): string | undefined => {
    if (value === undefined) return undefined;
    return what === 'thrown'
      ? escapeInvisible(shorten(textOf(value), 2 * LONGEST))
      : shown(value, at);
  };
  return TELLERS[what](show(actual), show(expected), escapeInvisible(field));
}
