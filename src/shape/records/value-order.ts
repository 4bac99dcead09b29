/** The order of a column's values: numbers, then text, and what is missing last either way. */
import type { Pace } from '../../io/pace';
import { textsOf } from './cell-values';
import type { Value } from './table';
import { numberOf, type DecimalMark } from './written-numbers';

type Term = number | bigint | string;

/** So many items are sorted or merged between two pauses. */
const STRETCH = 2048;

const collator = new Intl.Collator('en', { numeric: true });

function termOf(written: string, mark: DecimalMark): Term {
  const text = written.trim();
  return numberOf(text, mark) ?? numberOf(text, mark === '.' ? ',' : '.') ?? text;
}

/** `1,200` can be read in two ways. The values that can be read in only one decide, and else it is a point. */
async function decimalMarkOf(column: readonly string[][], pace: Pace): Promise<DecimalMark> {
  let leadOfComma = 0;
  for (const [i, texts] of column.entries()) {
    for (const text of texts.filter((each) => /[.,]/.test(each))) {
      const fits = (mark: DecimalMark) => Number(numberOf(text.trim(), mark) !== undefined);
      leadOfComma += fits(',') - fits('.');
    }
    if (i % STRETCH === 0) await pace.breathe();
  }
  return leadOfComma > 0 ? ',' : '.';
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
  const mark = await decimalMarkOf(column, pace);
  const present: { item: T; terms: Term[] }[] = [];
  const missing: T[] = [];
  for (const [i, item] of items.entries()) {
    const terms = column[i].map((text) => termOf(text, mark));
    if (terms.length > 0) present.push({ item, terms });
    else missing.push(item);
    if (i % STRETCH === 0) await pace.breathe();
  }
  const sign = isDescending ? -1 : 1;
  const sorted = await mergeSort(present, (a, b) => sign * compareLists(a.terms, b.terms), pace);
  return sorted.map(({ item }) => item).concat(missing);
}
