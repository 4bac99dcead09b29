/** Pieces of messages about a DTD. */
import { shorten } from '../base/describe';

const LONGEST_SHOWN = 60;
const MOST_CONSIDERED = 1000;

export const quoted = (text: string): string => `"${shorten(text, LONGEST_SHOWN)}"`;

export const tag = (name: string): string => `<${shorten(name, LONGEST_SHOWN)}>`;

export const didYouMean = (meant: string | undefined, show = quoted): string =>
  meant === undefined ? '' : ` Did you mean ${show(meant)}?`;

/** As many as a message considers, so that an error costs little however large the DTD is. */
export function firstOf<T>(all: Iterable<T>): T[] {
  const first: T[] = [];
  for (const each of all) if (first.push(each) === MOST_CONSIDERED) break;
  return first;
}
