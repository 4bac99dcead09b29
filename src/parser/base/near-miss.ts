/** Words that messages about validity share. */
import { shorten } from './describe';

const MOST_LISTED = 8;
const LONGEST_COMPARED = 100;
const MOST_RIVALS = 1000;

/** Characters added, lost, replaced or swapped, with no regard to case. */
function distance(first: string, second: string): number {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        replaced,
        last[j] + 1,
        row[j - 1] + 1,
        isSwap ? beforeLast[j - 2] + 1 : Infinity,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

/** The words that a schema or DTD has anywhere. */
export type KnownWords = Pick<ReadonlySet<string>, 'has'> & { keys(): Iterable<string> };

const digitsOf = (word: string): string => word.replace(/\D/g, '');

function hasOtherNumber(a: string, b: string): boolean {
  const [first, second] = [digitsOf(a), digitsOf(b)];
  return first !== '' && second !== '' && first !== second;
}

const isOpposite = (a: string, b: string): boolean =>
  /^(un|in|im|ir|il|no|de|fe)(.+)/.exec(a.toLowerCase())?.[2] === b.toLowerCase();

const isCode = (word: string): boolean => /^[A-Z]{3}$/.test(word);

/** Such words are close in spelling and mean other things: `line2` and `line1`, `unpaid` and `paid`, `AUD` and `AED`. */
const meansOther = (a: string, b: string): boolean =>
  hasOtherNumber(a, b) || isOpposite(a, b) || isOpposite(b, a) || (isCode(a) && isCode(b));

function hasCloser(known: KnownWords, found: string, steps: number): boolean {
  let compared = 0;
  for (const word of known.keys()) {
    if (++compared > MOST_RIVALS) break;
    if (Math.abs(word.length - found.length) < steps && distance(found, word) < steps) return true;
  }
  return false;
}

/**
 * The one allowed word that `found` is most like, if it is close and no other is as close. A word
 * that is `known`, or is more like a known one, is out of place and not misspelt.
 */
export function nearMiss(
  found: string,
  allowed: Iterable<string>,
  known?: KnownWords,
): string | undefined {
  if (found.length > LONGEST_COMPARED || known?.has(found)) return undefined;
  let least = Math.min(2, Math.floor(found.length / 3));
  let closest = new Set<string>();
  for (const word of allowed) {
    if (word === found || Math.abs(word.length - found.length) > least) continue;
    const steps = distance(found, word);
    if (steps < least) [least, closest] = [steps, new Set()];
    if (steps === least) closest.add(word);
  }
  const [meant] = closest;
  if (closest.size !== 1 || meansOther(found, meant)) return undefined;
  return known && hasCloser(known, found, least) ? undefined : meant;
}

/** As in `<a>, <b> or <c>`. A long list ends in a count. */
export function oneOf(words: readonly string[]): string {
  const listed = words.slice(0, MOST_LISTED).map((word) => shorten(word, LONGEST_COMPARED));
  if (words.length > MOST_LISTED) listed.push(`${words.length - MOST_LISTED} more`);
  return listed.length > 1
    ? `${listed.slice(0, -1).join(', ')} or ${listed.at(-1)}`
    : listed.join('');
}
