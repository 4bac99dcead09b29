/** A document that was escaped as a whole, or copied out of a string literal. */
import type { Escaping } from '../base/details';
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import type { State } from '../scanner/state';
import { ESCAPINGS } from './patterns';

const DESCRIPTIONS: Record<Escaping, string> = {
  references: 'has "&lt;" for "<", as when it is the text of another document',
  percents: 'is URL-encoded',
  backslashes: 'has backslash escapes, as in a JSON or program string',
  doubledQuotes: 'has doubled quotes, as in a CSV cell',
  quotes: 'is wrapped in quotes, as in a string literal',
};

export const escapingOf = (head: string): Escaping | undefined =>
  (Object.keys(ESCAPINGS) as Escaping[]).find((each) => ESCAPINGS[each].test(head));

export const escapingProblem = (range: Range, escaping: Escaping): Problem => ({
  ...createProblem('escaped-document', range, DESCRIPTIONS[escaping]),
  detail: { kind: 'escaped', escaping },
});

export function noteEscaping(s: State, from: number, to: number, escaping: Escaping): void {
  s.report(escapingProblem(s.range(from, to), escaping));
}
