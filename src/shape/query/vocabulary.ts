/** The words of XPath 1.0, and what to say of those that it lacks. */
import { nearMiss } from '../../parser/problems';
import { escapeUnseen, shorten } from '../../parser/text';
import { FUNCTIONS } from './functions';
import type { NodeType } from './nodes';
import type { XPathToken } from './tokens';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Each with the type of node that it matches. */
export const NODE_TESTS = new Map<string, NodeType | undefined>([
  ['comment', 'comment'],
  ['text', 'text'],
  ['processing-instruction', 'instruction'],
  ['node', undefined],
]);
/** The operators between two values, from the lowest precedence to the highest. */
export const OPERATORS = ['or', 'and', '= !=', '< <= > >=', '+ -', '* div mod'].map(words);

const LATER_FUNCTIONS = words(`abs avg compare data deep-equal distinct-values doc empty ends-with
  exists head index-of lower-case matches max min replace reverse root string-join subsequence tail
  tokenize upper-case element attribute document-node current-date if`);
const LATER_SYNTAX = words(`eq ne lt le gt ge to idiv union intersect except instance cast castable
  treat is return satisfies then || => << >> ! ? { (: *: ,`);

/** How XPath 1.0 says the same. */
const INSTEAD = new Map(
  Object.entries({
    'ends-with': 'substring(a, string-length(a) - string-length(b) + 1) = b',
    'lower-case': "translate(a, 'ABC…', 'abc…')",
    'upper-case': "translate(a, 'abc…', 'ABC…')",
    matches: 'contains() or starts-with()',
    exists: 'boolean()',
    empty: 'not()',
    '*:': "*[local-name()='name']",
    '||': '"or", or concat()',
    ...{ eq: '=', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=', union: '|' },
    ...{ '==': '=', '&&': 'and', AND: 'and', OR: 'or', '%': 'mod', '\\': '/' },
  }),
);

export const shown = (text: string, most = 60): string => `"${escapeUnseen(shorten(text, most))}"`;

const instead = (word: string): string => (INSTEAD.has(word) ? ` Use ${INSTEAD.get(word)}.` : '');

export const tooNew = (what: string): string =>
  `${what} needs XPath 2.0 or later, and this is 1.0.`;

/** A sentence with a leading space, or nothing. */
export function suggestion(found: string, allowed: Iterable<string>): string {
  const meant = nearMiss(found, allowed);
  return meant ? ` Did you mean ${shown(meant)}?` : '';
}

export function unknownFunction(name: string): string {
  if (LATER_FUNCTIONS.has(name) || /^(fn|xs):/.test(name))
    return tooNew(`${name}()`) + instead(name);
  return `XPath 1.0 has no function ${shown(name)}.${suggestion(name, [...FUNCTIONS.keys(), ...NODE_TESTS.keys()])}`;
}

export function unexpected({ kind, text }: XPathToken, expected: string): string {
  if (kind === 'end') return `The expression ends too soon. Expected ${expected}.`;
  if (text === '"' || text === "'") return `This string has no closing ${text}.`;
  if (text === '$') return 'There are no variables. Write the value itself.';
  if (/^[‘’“”]$/.test(text)) return 'This is a typographic quote. Use \' or ".';
  if (LATER_SYNTAX.has(text)) return tooNew(`${shown(text)} here`) + instead(text);
  return `Expected ${expected}, but found ${shown(text)}.${instead(text)}`;
}
