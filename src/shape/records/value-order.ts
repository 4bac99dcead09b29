/** The order of a column's values: numbers, then text, and what is missing last either way. */
import type { Pace } from '../../io/pace';
import { textsOf } from './cell-values';
import type { Value } from './table';
import { numberOf, type DecimalMark } from './written-numbers';

type Term = number | bigint | string;

/** So many items are sorted or merged between two pauses. */
const STRETCH = 2048;

const collator = new Intl.Collator('en', { numeric: true });

const VERSION = /^v?\d+\.\d+\.\d/i;

function termOf(written: string, marks: readonly DecimalMark[]): Term {
  const text = written.trim();
  for (const mark of marks) {
    const number = numberOf(text, mark);
    if (number !== undefined) return number;
  }
  return text;
}

/**
 * The decimal marks to try, in order. `1,200` can be read in two ways. The values that can be read in
 * only one decide, and else it is a point. Among versions, `1.100.200` is a version too.
 */
async function decimalMarksOf(column: readonly string[][], pace: Pace): Promise<DecimalMark[]> {
  let leadOfComma = 0;
  let [hasVersion, hasDecimalComma] = [false, false];
  for (const [i, texts] of column.entries()) {
    for (const text of texts.filter((each) => /[.,]/.test(each)).map((each) => each.trim())) {
      const fits = (mark: DecimalMark) => numberOf(text, mark) !== undefined;
      const fitsComma = fits(',');
      leadOfComma += Number(fitsComma) - Number(fits('.'));
      hasVersion ||= !fitsComma && VERSION.test(text);
      hasDecimalComma ||= fitsComma && text.includes(',');
    }
    if (i % STRETCH === 0) await pace.breathe();
  }
  if (hasVersion && !hasDecimalComma) return ['.'];
  return leadOfComma > 0 ? [',', '.'] : ['.', ','];
}

function compareTerms(a: Term, b: Term): number {
  if (typeof a === 'string') return typeof b === 'string' ? collator.compare(a, b) : 1;
  if (typeof b === 'string') return -1;
  return Number(a > b) - Number(a < b);
}

function compareLists(a: readonly Term[], b: readonly Term[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareTerms(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

async function mergeSort<T>(items: T[], compare: (a: T, b: T) => number, pace: Pace): Promise<T[]> {
  await pace.breathe();
  if (items.length <= STRETCH) return items.sort(compare);
  const left = await mergeSort(items.slice(0, items.length >> 1), compare, pace);
  const right = await mergeSort(items.slice(left.length), compare, pace);
  const merged: T[] = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    merged.push(compare(left[l], right[r]) <= 0 ? left[l++] : right[r++]);
    if (merged.length % STRETCH === 0) await pace.breathe();
  }
  return merged.concat(left.slice(l), right.slice(r));
}

/** Items with equal values keep their order. Lists are compared entry by entry. */
export async function sortByValue<T>(
  items: readonly T[],
  valueOf: (item: T) => Value,
  isDescending: boolean,
  pace: Pace,
): Promise<T[]> {
  const column = items.map((item) => textsOf(valueOf(item)));
  const marks = await decimalMarksOf(column, pace);
  const present: { item: T; terms: Term[] }[] = [];
  const missing: T[] = [];
  for (const [i, item] of items.entries()) {
    const terms = column[i].map((text) => termOf(text, marks));
    if (terms.length > 0) present.push({ item, terms });
    else missing.push(item);
    if (i % STRETCH === 0) await pace.breathe();
  }
  const sign = isDescending ? -1 : 1;
  const sorted = await mergeSort(present, (a, b) => sign * compareLists(a.terms, b.terms), pace);
  return sorted.map(({ item }) => item).concat(missing);
}
