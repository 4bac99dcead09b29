/** The order of a column's values: numbers, then text, and what is missing last either way. */
import type { Pace } from '../../io/pace';
import { textsOf } from './cell-values';
import type { Value } from './table';

type Term = number | bigint | string;

const INTEGER = /^(?:[+-]?\d{1,100}|0x[\da-f]{1,100})$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** So many items are sorted or merged between two pauses. */
const STRETCH = 2048;

const collator = new Intl.Collator('en', { numeric: true });

function termOf(written: string): Term {
  const text = written.trim();
  // Long identifiers differ in digits that a double does not keep.
  if (INTEGER.test(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  return DECIMAL.test(text) ? Number(text) : text;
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
  const present: { item: T; terms: Term[] }[] = [];
  const missing: T[] = [];
  for (const [i, item] of items.entries()) {
    const terms = textsOf(valueOf(item)).map(termOf);
    if (terms.length > 0) present.push({ item, terms });
    else missing.push(item);
    if (i % STRETCH === 0) await pace.breathe();
  }
  const sign = isDescending ? -1 : 1;
  const sorted = await mergeSort(present, (a, b) => sign * compareLists(a.terms, b.terms), pace);
  return sorted.map(({ item }) => item).concat(missing);
}
