/** Traces a difference to a text that came in pieces, and names the bug if the pieces show it. */
import type { Comparison, Difference } from './compare';
import {
  divergences,
  findValue,
  valuesAfter,
  whereItShowed,
  type Candidate,
  type Explanation,
} from './place';
import { textOf, type Step } from './result';

const GATHER = 'gather the pieces until the end tag.';

const ADVICE = {
  range:
    'The handler reads the array of characters beyond the text; use only `length` characters from `start`.',
  number: `The handler parses a number from one piece of text; ${GATHER.slice(0, -1)}, and parse it there.`,
  eachAdded: `The handler adds an entry for each piece of text; ${GATHER.slice(0, -1)}, and add it there.`,
  eachPrinted: `The handler prints each piece of text as if it were the whole; ${GATHER}`,
  last: `The handler keeps only the last piece of text; ${GATHER}`,
  first: `The handler keeps only the first piece of text; ${GATHER}`,
  trimmed:
    'The handler trims each piece of text, or drops blank ones, which loses the spaces between them; gather the pieces as they are, and trim at the end tag.',
  general: `The result depends on where the parser cuts the text, which it may do anywhere; ${GATHER}`,
};

interface Evidence {
  readonly difference: Difference;
  readonly expected: string;
  readonly actual: string;
  readonly text: string;
  readonly pieces: readonly string[];
  /** What the code did with the text in one piece, and in several. */
  readonly whole?: Step;
  readonly cut: Step;
}

const isNumber = (text: string): boolean => text.trim() !== '' && !Number.isNaN(Number(text));

/** Whether the result has `kept` where it should have the text, and then goes on as it should. */
function keeps({ expected, actual, text }: Evidence, kept = ''): boolean {
  const asJson = (value: string): string => JSON.stringify(value).slice(1, -1);
  return [String, (value: string) => value.trim(), asJson].some((form) => {
    const at = expected.indexOf(form(text));
    if (at < 0 || form(kept) === form(text)) return false;
    const following = expected.charAt(at + form(text).length);
    const start = expected.slice(0, at) + form(kept) + following;
    // What precedes the text may hold a clock.
    const end = start.slice(Math.max(0, at - 1));
    if (at === 0) return following ? actual.startsWith(start) : actual === start;
    return following ? actual.includes(end) : actual.endsWith(end);
  });
}

const added = (step?: Step): number =>
  step?.changes.filter(({ field, before }) => before === undefined && /\[\d+\]$/.test(field))
    .length ?? 0;

const filled = (pieces: readonly string[]): string[] => pieces.filter((piece) => piece.trim());

/** In order: the first that holds names the bug. */
const SIGNS: [keyof typeof ADVICE, (evidence: Evidence) => boolean][] = [
  [
    'range',
    ({ actual, expected, text, difference }) =>
      difference.what !== 'thrown' &&
      actual.includes(text) &&
      isSpilled(actual, text) &&
      actual !== expected,
  ],
  [
    'number',
    ({ difference, text, expected, actual }) =>
      /NumberFormat/.test(actual) ||
      (isNumber(text) &&
        (typeof difference.expected === 'number' ||
          (actual.includes('NaN') && !expected.includes('NaN')))),
  ],
  ['eachAdded', ({ whole, cut }) => added(whole) > 0 && added(cut) > added(whole)],
  [
    'eachPrinted',
    ({ whole, cut, difference }) =>
      difference.what === 'output' &&
      cut.outputs.length > (whole?.outputs.length || Infinity) &&
      !isTrimmed(cut),
  ],
  [
    'trimmed',
    (e) =>
      keeps(e, e.pieces.map((piece) => piece.trim()).join('')) ||
      keeps(e, filled(e.pieces).join('')),
  ],
  ['last', (e) => keeps(e, e.pieces.at(-1)) || keeps(e, filled(e.pieces).at(-1))],
  ['eachAdded', (e) => e.pieces.length > 1 && e.difference.what === 'output' && isListed(e)],
  ['first', (e) => keeps(e, e.pieces[0]) || keeps(e, filled(e.pieces)[0])],
];

/** The text comes with what lies around it in the parser's array. */
const isSpilled = (actual: string, text: string): boolean =>
  actual.includes('\0') || actual.includes(`>${text}</`);

const isTrimmed = ({ outputs, pieces }: Step): boolean =>
  outputs.join('').includes(pieces.map((piece) => piece.trim()).join(''));

/** The second piece follows the first as an entry of its own. */
function isListed(evidence: Evidence): boolean {
  const { actual, difference, pieces } = evidence;
  const [first, second] = filled(pieces).map((piece) => piece.trim()) as Partial<string[]>;
  if (!first || !second || !actual.includes(first)) return false;
  const rest = actual.slice(actual.indexOf(first) + first.length);
  const asNext = actual.replace(first, () => second).trim();
  return (
    difference.next?.replace(/\s/g, '') === asNext.replace(/\s/g, '') ||
    (/^\s*["']?,\s*["']?/.test(rest) && rest.replace(/^[\s"',]+/, '').startsWith(second))
  );
}

/** The field that first took the text wrongly says more than the places to which it was copied. */
function atSource(
  { expected, actual }: Comparison,
  { step, value }: Candidate,
  shown: Difference,
): Difference {
  if (shown.what === 'thrown') return shown;
  const wrong = valuesAfter(actual.steps.get(step));
  for (const [field, right] of valuesAfter(expected.steps.get(step))) {
    const kept = textOf(wrong.get(field));
    const isCopied = kept !== '' && textOf(shown.actual).includes(kept.trim());
    if (textOf(right).trim() === value.trim() && kept !== textOf(right) && isCopied)
      return { what: 'field', field, expected: right, actual: wrong.get(field), step };
  }
  return shown;
}

/** For a sum that is printed at the end: the first of the texts, in elements of one name, that add up to it. */
function firstTerm(
  { survey }: Comparison,
  { expected }: Difference,
  texts: readonly Candidate[],
): Candidate | undefined {
  const sums = new Map<string, { first: Candidate; sum: number }>();
  for (const text of texts.filter(({ value }) => isNumber(value))) {
    const name = survey.parts[text.step].element.name.qName;
    const { first = text, sum = 0 } = sums.get(name) ?? {};
    sums.set(name, { first, sum: sum + Number(text.value) });
  }
  const numbers = textOf(expected).match(/-?\d+(\.\d+)?/g) ?? [];
  return [...sums.values()].find(({ sum }) =>
    numbers.some((each) => Math.abs(Number(each) - sum) < 0.005),
  )?.first;
}

export function explainText(comparison: Comparison, shown: Difference): Explanation {
  const { survey, expected, actual } = comparison;
  const texts = [...actual.steps]
    .filter(([step, { pieces }]) => pieces.length > 0 && step < survey.parts.length)
    .map(([step, { pieces }]) => ({ step, value: pieces.join(''), count: pieces.length }));
  const cut = texts.filter(
    ({ step, count }) => count > (expected.steps.get(step)?.pieces.length ?? 0),
  );
  const at = (step?: number): Candidate | undefined => texts.find((text) => text.step === step);
  const isCounted = shown.field !== undefined && typeof shown.expected === 'number';
  const term = shown.what === 'output' ? firstTerm(comparison, shown, cut) : undefined;
  const byEffects = (): Candidate | undefined => {
    const step = shown.what === 'thrown' ? shown.step : divergences(comparison, shown.field).at(0);
    return step === undefined ? step : (at(step) ?? cut.find((text) => text.step === step - 1));
  };
  const byValue = findValue(comparison, shown, cut);
  const isWhole = byValue && (!term || byValue.value.length > 4);
  const cause = (isCounted ? byEffects() : undefined) ?? (isWhole ? byValue : term) ?? byEffects();
  const step = cause && actual.steps.get(cause.step);
  if (!cause || !step)
    return { difference: shown, range: whereItShowed(comparison, shown), advice: ADVICE.general };
  const difference = atSource(comparison, cause, shown);
  const evidence = {
    difference,
    expected: textOf(difference.expected),
    actual: textOf(difference.actual),
    text: cause.value,
    pieces: step.pieces,
    whole: expected.steps.get(cause.step),
    cut: step,
  };
  const bug =
    SIGNS.find(([, holds]) => holds(evidence))?.[0] ?? (cause === term ? 'number' : 'general');
  return { difference, range: survey.parts[cause.step], advice: ADVICE[bug] };
}
