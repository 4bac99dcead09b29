/** The values of XPath 1.0, and its rules for converting and comparing them. */

export type Scalar = number | string | boolean;
/** Node indexes in document order, each once. */
export type NodeSet = readonly number[];
export type XPathValue = Scalar | NodeSet;

const NUMERAL = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

/** As `number()`: no exponent, no plus sign, and no empty string. */
export const parseNumber = (text: string): number => (NUMERAL.test(text) ? Number(text) : NaN);

/** As `string()`: a number has the fewest digits that identify it, and never an exponent. */
export function textOf(value: Scalar): string {
  const text = String(value);
  if (typeof value !== 'number' || !text.includes('e')) return text;
  const [mantissa, exponent] = text.split('e');
  const digits = mantissa.replace(/\D/g, '');
  const point = Number(exponent) + 1;
  const plain = point > 0 ? digits.padEnd(point, '0') : `0.${'0'.repeat(-point)}${digits}`;
  return value < 0 ? `-${plain}` : plain;
}

export const isTrue = (value: XPathValue): boolean =>
  typeof value === 'object' ? value.length > 0 : Boolean(value);

/** Whether `value`, which was read from `numeral`, has other digits before the point. */
export const isRounded = (numeral: string, value: number): boolean =>
  Math.abs(value) > Number.MAX_SAFE_INTEGER &&
  textOf(Math.abs(value)) !== /[1-9]\d*/.exec(numeral)?.[0];

export function inDocumentOrder(nodes: number[]): number[] {
  if (nodes.every((node, i) => i === 0 || nodes[i - 1] < node)) return nodes;
  const distinct: number[] = [];
  for (const node of new Float64Array(nodes).sort())
    if (node !== distinct.at(-1)) distinct.push(node);
  return distinct;
}

export const ARITHMETIC: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

type Comparison<T> = (left: readonly T[], right: readonly T[]) => boolean;

/** Each holds if it holds for any pair. Both sides have values of one type. */
export const EQUALITIES: Partial<Record<string, Comparison<Scalar>>> = {
  '=': (left, right) => {
    if (right.length === 1) return left.some((each) => each === right[0]);
    if (left.length === 1) return right.some((each) => each === left[0]);
    const others = new Set(right);
    return left.some((each) => !Number.isNaN(each) && others.has(each));
  },
  '!=': (left, right) =>
    left.length > 0 &&
    right.length > 0 &&
    (left.some((each) => each !== right[0]) || right.some((each) => each !== left[0])),
};

/** These two skip NaN, and give it if there is nothing else. */
const least = (numbers: readonly number[]): number =>
  numbers.reduce((best, each) => (each < best || Number.isNaN(best) ? each : best), NaN);
const greatest = (numbers: readonly number[]): number =>
  numbers.reduce((best, each) => (each > best || Number.isNaN(best) ? each : best), NaN);

/** Each holds if it holds for any pair. */
export const ORDERINGS: Record<string, Comparison<number>> = {
  '<': (left, right) => least(left) < greatest(right),
  '<=': (left, right) => least(left) <= greatest(right),
  '>': (left, right) => greatest(left) > least(right),
  '>=': (left, right) => greatest(left) >= least(right),
};
