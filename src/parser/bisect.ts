/** The last index below `length` whose key is at most `value`, or 0. Keys must not decrease. */
export function lastAtMost(
  length: number,
  keyAt: (index: number) => number,
  value: number,
): number {
  let low = 0;
  for (let high = length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
