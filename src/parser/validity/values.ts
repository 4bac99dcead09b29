/** What an attribute's type asks of a value, whether it is a default or stands in a tag. */
import { nameEnd, nameTokenEnd } from '../base/chars';
import { oneOf } from '../base/near-miss';
import type { AttributeRule } from './rules';
import { firstOf, quoted } from './words';

const LISTS = new Set(['IDREFS', 'ENTITIES', 'NMTOKENS']);

export const tokensOf = ({ type }: AttributeRule, value: string): string[] =>
  LISTS.has(type) ? value.split(' ') : [value];

/** What was expected in place of one token of a value, or nothing if it fits. Not for CDATA. */
export function expectedInstead(
  { type, choices }: AttributeRule,
  token: string,
  namespaces: boolean,
): string | undefined {
  if (choices) return choices.has(token) ? undefined : listOf(choices);
  if (token === '' || nameTokenEnd(token, 0) < token.length)
    return 'a word of letters, digits, ".", "-", "_" or ":"';
  if (type.startsWith('NMTOKEN')) return undefined;
  if (nameEnd(token, 0) === 0) return 'a name, which starts with a letter or "_"';
  return namespaces && token.includes(':') ? 'a name without a colon' : undefined;
}

const listOf = (choices: ReadonlySet<string>): string => oneOf(firstOf(choices).map(quoted));
