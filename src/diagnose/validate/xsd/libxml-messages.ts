/** Reads libxml2's English messages into data. No other file of the validation looks at their words. */
import { XSD } from './schema-file';

/** The names that libxml2 expected, as `{uri}name` or `name`. It lists at most ten. */
type Expected = readonly string[];

/** What libxml2 found wrong with an element or an attribute. `found` is a value, or an item of it. */
export type Complaint =
  | { kind: 'unexpected-element'; expected: Expected }
  | { kind: 'missing-element'; expected: Expected }
  | { kind: 'wrong-root' }
  | { kind: 'undeclared-element' }
  | { kind: 'undeclared-attribute' }
  | { kind: 'unexpected-attribute'; name: string }
  | { kind: 'missing-attribute'; name: string }
  | { kind: 'text-among-elements' }
  | { kind: 'content-in-empty' }
  | { kind: 'element-in-text' }
  | { kind: 'content-in-nil' }
  | { kind: 'abstract-element' }
  | { kind: 'abstract-type' }
  | { kind: 'not-of-type'; found: string; isUnion: boolean; type: string }
  | { kind: 'not-listed'; found: string; choices: readonly string[] }
  | { kind: 'not-matching'; found: string; pattern: string }
  | { kind: 'out-of-bounds'; facet: string; bound: string }
  /** `comparedText` is an element's text, which libxml2 compared as a string and not as a value. */
  | { kind: 'not-fixed'; fixed: string; comparedText?: string }
  | { kind: 'repeated-key'; values: readonly string[]; key: string }
  | { kind: 'unmatched-key'; values: readonly string[]; keyref: string }
  | { kind: 'incomplete-key'; key: string }
  | { kind: 'unknown-xsi-type' }
  | { kind: 'unrelated-xsi-type' }
  | { kind: 'unbound-prefix' }
  /** A key was not taken, because its value has an error of its own. */
  | { kind: 'unusable-key'; text: string }
  /** It follows the error that says why an element has no type. */
  | { kind: 'no-type'; text: string }
  | { kind: 'other'; text: string };

export type ComplaintOf<Kind extends Complaint['kind']> = Extract<Complaint, { kind: Kind }>;

const NAMES = /^Element '(?:\{[^}]*\})?[^']*'(?:, attribute '((?:\{[^}]*\})?[^']*)')?: /;
const EXPECTED = String.raw`(?: Expected is (?:one of )?\( (.*) \)\.)?`;

const namesIn = (list = ''): string[] => (list ? list.split(', ') : []);

/** The members of a list such as `'a', 'b'`. */
const quotedItems = (list: string): string[] => list.slice(1, -1).split("', '");

const withoutNamespaces = (text: string): string => text.replace(/'\{[^}]*\}/g, "'");

/** Patterns for what follows the names. The first that matches wins, and its reader gets the groups. */
const READERS: readonly (readonly [RegExp, (...groups: string[]) => Complaint])[] = [
  [
    new RegExp(`^This element is not expected\\.${EXPECTED}`),
    (list) => ({ kind: 'unexpected-element', expected: namesIn(list) }),
  ],
  [
    new RegExp(`^Missing child element\\(s\\)\\.${EXPECTED}`),
    (list) => ({ kind: 'missing-element', expected: namesIn(list) }),
  ],
  [
    /^No matching global declaration available for the validation root/,
    () => ({ kind: 'wrong-root' }),
  ],
  [/^No matching global element declaration/, () => ({ kind: 'undeclared-element' })],
  [/^No matching global attribute declaration/, () => ({ kind: 'undeclared-attribute' })],
  [/^The attribute '(.*)' is not allowed/, (name) => ({ kind: 'unexpected-attribute', name })],
  [
    /^The attribute '(.*)' is required but missing/,
    (name) => ({ kind: 'missing-attribute', name }),
  ],
  [/^Character content other than whitespace/, () => ({ kind: 'text-among-elements' })],
  [
    /^\w+ content is not allowed, because the content type is empty/,
    () => ({ kind: 'content-in-empty' }),
  ],
  [/^Element content is not allowed/, () => ({ kind: 'element-in-text' })],
  [/^Neither character nor element content/, () => ({ kind: 'content-in-nil' })],
  [/^The element declaration is abstract/, () => ({ kind: 'abstract-element' })],
  [/^The type definition is abstract/, () => ({ kind: 'abstract-type' })],
  [
    /^'(.*)' is not a valid value of the (?:local )?(\w+) type(?: '(.*)')?\.$/s,
    (found, variety, type = '') => ({
      kind: 'not-of-type',
      found,
      isUnion: variety === 'union',
      type,
    }),
  ],
  [
    /^\[facet 'enumeration'\] The value '(.*)' is not an element of the set \{(.*)\}\.$/s,
    (found, list) => ({ kind: 'not-listed', found, choices: quotedItems(list) }),
  ],
  [
    /^\[facet 'pattern'\] The value '(.*)' is not accepted by the pattern '(.*)'\.$/s,
    (found, pattern) => ({ kind: 'not-matching', found, pattern }),
  ],
  [
    /^\[facet '(\w+)'\] .*'([^']*)'\)?\.$/s,
    (facet, bound) => ({ kind: 'out-of-bounds', facet, bound }),
  ],
  [
    /^The actual value '(.*)' does not match the fixed value constraint '(.*)'\.$/s,
    (comparedText, fixed) => ({ kind: 'not-fixed', fixed, comparedText }),
  ],
  [
    /^The (?:\w+ )?value '.*' does not match the fixed value constraint '(.*)'\.$/s,
    (fixed) => ({ kind: 'not-fixed', fixed }),
  ],
  [
    /^Duplicate key-sequence \[(.*)\] in \w+ identity-constraint '(.*)'/s,
    (list, key) => ({ kind: 'repeated-key', values: quotedItems(list), key }),
  ],
  [
    /^No match found for key-sequence \[(.*)\] of keyref '(.*)'/s,
    (list, keyref) => ({ kind: 'unmatched-key', values: quotedItems(list), keyref }),
  ],
  [/^Not all fields of key identity-constraint '(.*)'/, (key) => ({ kind: 'incomplete-key', key })],
  [/^The QName value '.*' of the xsi:type attribute/, () => ({ kind: 'unknown-xsi-type' })],
  [/^The QName value '.*' has no corresponding namespace/, () => ({ kind: 'unbound-prefix' })],
  [/^The type definition '.*', specified by xsi:type/, () => ({ kind: 'unrelated-xsi-type' })],
  [
    /^(Warning: No precomputed value.*)/s,
    (text) => ({ kind: 'unusable-key', text: withoutNamespaces(text) }),
  ],
  [
    /^(The type definition is absent.*)/s,
    (text) => ({ kind: 'no-type', text: withoutNamespaces(text) }),
  ],
];

/** Reads a message about the document. `attribute` is the expanded name of the one that it is about. */
export function readDocumentMessage(message: string): { complaint: Complaint; attribute?: string } {
  const attribute = NAMES.exec(message)?.[1];
  const said = message.replace(NAMES, '');
  for (const [pattern, read] of READERS) {
    const match = pattern.exec(said);
    if (match) return { complaint: read(...match.slice(1)), attribute };
  }
  return { complaint: { kind: 'other', text: withoutNamespaces(said) }, attribute };
}

const ATTRIBUTE_NAMED = /, attribute '([^']+)':/;
const TYPE_OF_1_1 = new RegExp(
  `'\\{${XSD}\\}(anyAtomicType|dateTimeStamp|dayTimeDuration|yearMonthDuration|error)' does not resolve`,
);

/** Reads a message about a schema. `newerType` is a built-in type that only XSD 1.1 has. */
export const readSchemaMessage = (message: string): { attribute?: string; newerType?: string } => ({
  attribute: ATTRIBUTE_NAMED.exec(message)?.[1],
  newerType: TYPE_OF_1_1.exec(message)?.[1],
});
