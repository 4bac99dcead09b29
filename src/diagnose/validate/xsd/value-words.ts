/** Values that their type does not allow, and those that break a key. */
import { nearMiss, oneOf } from '../../../parser/problems';
import { positionAfter, type Range } from '../../../parser/text';
import {
  didYouMean,
  inQuotes,
  tag,
  type SchemaFinding,
  type FaultScene,
  type Wordings,
} from './finding';
import { knownIn } from './known-words';
import type { ComplaintOf } from './libxml-messages';
import { splitName } from './names';
import type { TextPlace } from './places';

const TYPE_WORDS: Partial<Record<string, string>> = {
  anyURI: 'a URI',
  base64Binary: 'Base64',
  boolean: '"true", "false", "1" or "0"',
  byte: 'a whole number from -128 to 127',
  date: 'a date such as 2024-12-31',
  dateTime: 'a date and time such as 2024-12-31T23:59:00',
  decimal: 'a number such as 12.5',
  double: 'a number such as 12.5 or 1E3',
  duration: 'a duration such as P1DT2H',
  float: 'a number such as 12.5 or 1E3',
  gYear: 'a year such as 2024',
  gYearMonth: 'a month such as 2024-12',
  hexBinary: 'pairs of hexadecimal digits',
  ID: 'a name without a colon',
  IDREF: 'a name without a colon',
  int: 'a whole number of 32 bits',
  integer: 'a whole number',
  language: 'a language tag such as en-GB',
  long: 'a whole number of 64 bits',
  NCName: 'a name without a colon',
  negativeInteger: 'a whole number below 0',
  nonNegativeInteger: 'a whole number from 0 up',
  nonPositiveInteger: 'a whole number from 0 down',
  positiveInteger: 'a whole number from 1 up',
  QName: 'a name whose prefix is declared',
  short: 'a whole number from -32768 to 32767',
  time: 'a time such as 23:59:00',
  unsignedByte: 'a whole number from 0 to 255',
  unsignedInt: 'a whole number from 0 to 4294967295',
  unsignedShort: 'a whole number from 0 to 65535',
};

/** What each facet expects, given its value. */
const FACET_WORDS: Partial<Record<string, (bound: string) => string>> = {
  length: (bound) => `a length of ${bound}`,
  minLength: (bound) => `a length of at least ${bound}`,
  maxLength: (bound) => `a length of at most ${bound}`,
  minInclusive: (bound) => `at least ${bound}`,
  maxInclusive: (bound) => `at most ${bound}`,
  minExclusive: (bound) => `more than ${bound}`,
  maxExclusive: (bound) => `less than ${bound}`,
  totalDigits: (bound) => `at most ${bound} digits`,
  fractionDigits: (bound) => `at most ${bound} digits after the point`,
};

interface Value extends TextPlace {
  /** The range holds the value and nothing else, so a fix can replace it. */
  readonly isWritten: boolean;
}

function valueIn({ element, attribute }: FaultScene): Value {
  if (attribute)
    return { text: attribute.text, range: attribute.value, isWritten: !attribute.isIndirect };
  const found = element.texts.at(0);
  if (!found) return { text: '', range: element.name, isWritten: false };
  return { ...found, isWritten: !element.inEntity };
}

/** Narrows a list to one of its items, if the list is written as it reads. */
export function itemRange({ text, range }: TextPlace, item: string): Range {
  const plain = range.end.offset - range.start.offset === text.length ? text : text.trim();
  const found = [...plain.matchAll(/\S+/g)].find(([token]) => token === item);
  const { start, end } = range;
  if (!found || end.offset - start.offset !== plain.length) return range;
  const before = plain.slice(0, found.index);
  // Line breaks in an attribute have become spaces.
  if (start.line !== end.line && !plain.includes('\n')) return range;
  return { start: positionAfter(start, before), end: positionAfter(start, before + item) };
}

/** `found` is what libxml2 quotes: the value, or an item of it. */
function badValue(
  scene: FaultScene,
  expected: string,
  found?: string,
  meant?: string,
): SchemaFinding {
  const { element, attribute } = scene;
  const value = valueIn(scene);
  const isItem = found !== undefined && found.trim() !== value.text.trim().replace(/\s+/g, ' ');
  const range = isItem ? itemRange(value, found) : value.range;
  const holder = attribute ? `the attribute ${inQuotes(attribute.qName)}` : tag(element.qName);
  const shown = found ?? value.text;
  const canReplace = value.isWritten && !(isItem && range === value.range);
  return {
    code: 'invalid-value',
    range,
    message: `${shown ? inQuotes(shown) : 'An empty value'} is not allowed in ${holder}. Expected ${expected}.${didYouMean(meant)}`,
    replacement: canReplace
      ? meant?.replace(/[&<>"'\t\n\r]/g, (each) => `&#${each.charCodeAt(0)};`)
      : undefined,
  };
}

function notOfType(
  scene: FaultScene,
  { found, isUnion, type }: ComplaintOf<'not-of-type'>,
): SchemaFinding {
  const { uri, localName } = splitName(type);
  const builtIn = !uri && type.startsWith('xs:') ? TYPE_WORDS[type.slice('xs:'.length)] : undefined;
  if (builtIn) {
    const meant = type === 'xs:boolean' ? nearMiss(found.trim(), ['true', 'false']) : undefined;
    return badValue(scene, `${builtIn} (${type})`, found, meant);
  }
  const base =
    scene.fault.builtIn && (TYPE_WORDS[scene.fault.builtIn] ?? `an xs:${scene.fault.builtIn}`);
  if (base && !type.startsWith('xs:'))
    return badValue(scene, type ? `${base} (${localName})` : base, found);
  const unnamed = isUnion ? 'a value of one of its types' : 'a value of its type';
  return badValue(scene, type ? `a value of the type ${localName}` : unnamed, found);
}

function notListed(
  scene: FaultScene,
  { found, choices }: ComplaintOf<'not-listed'>,
): SchemaFinding {
  const meant = choices.includes(found.trim())
    ? found.trim()
    : nearMiss(found, choices, knownIn(scene.files, 'values'));
  const finding = badValue(scene, oneOf(choices.map(inQuotes)), found, meant);
  // An element's range leaves out the white space, which would stay.
  const keepsSpace = !scene.attribute && found !== found.trim();
  return keepsSpace ? { ...finding, replacement: undefined } : finding;
}

function notMatching(
  scene: FaultScene,
  { found, pattern }: ComplaintOf<'not-matching'>,
): SchemaFinding {
  const written = scene.files.find(({ patterns }) => patterns.has(pattern))?.patterns.get(pattern);
  return badValue(scene, `a value that matches the pattern ${written ?? pattern}`, found);
}

const outOfBounds = (
  scene: FaultScene,
  { facet, bound }: ComplaintOf<'out-of-bounds'>,
): SchemaFinding => badValue(scene, FACET_WORDS[facet]?.(bound) ?? `${facet} ${bound}`);

const notFixed = (scene: FaultScene, { fixed }: ComplaintOf<'not-fixed'>): SchemaFinding =>
  badValue(
    scene,
    `${inQuotes(fixed)}, at which it is fixed`,
    undefined,
    nearMiss(valueIn(scene).text, [fixed], knownIn(scene.files, 'values')),
  );

/** libxml2 names only the element that a key selects. The value is on it if just one there is equal. */
function keyRange({ element }: FaultScene, values: readonly string[]): Range {
  const attributes = [...element.attributes.values()].map(({ text, value }) => ({
    text,
    range: value,
  }));
  const equal = [...attributes, ...element.texts].filter(({ text }) => text.trim() === values[0]);
  return values.length === 1 && equal.length === 1 ? equal[0].range : element.name;
}

const keyWords = (values: readonly string[]): string => values.map(inQuotes).join(' with ');

function repeatedKey(
  scene: FaultScene,
  { values, key }: ComplaintOf<'repeated-key'>,
): SchemaFinding {
  const message = `${keyWords(values)} is used twice. The schema's constraint ${splitName(key).localName} requires each to be unique.`;
  return { code: 'duplicate-id', range: keyRange(scene, values), message };
}

function unmatchedKey(
  scene: FaultScene,
  { values, keyref }: ComplaintOf<'unmatched-key'>,
): SchemaFinding {
  const message = `Nothing has the key ${keyWords(values)}, to which ${tag(scene.element.qName)} refers by the schema's constraint ${splitName(keyref).localName}.`;
  return { code: 'dangling-reference', range: keyRange(scene, values), message };
}

function incompleteKey(
  { element }: FaultScene,
  { key }: ComplaintOf<'incomplete-key'>,
): SchemaFinding {
  const message = `${tag(element.qName)} lacks a value that the schema's key ${splitName(key).localName} requires.`;
  return { code: 'invalid', range: element.name, message };
}

function wrongType(scene: FaultScene, expected: string): SchemaFinding {
  return { ...badValue(scene, expected), skips: 'content' };
}

export const VALUE_WORDS = {
  'not-of-type': notOfType,
  'not-listed': notListed,
  'not-matching': notMatching,
  'out-of-bounds': outOfBounds,
  'not-fixed': notFixed,
  'repeated-key': repeatedKey,
  'unmatched-key': unmatchedKey,
  'incomplete-key': incompleteKey,
  'unknown-xsi-type': (scene) => wrongType(scene, 'a type that a schema defines'),
  'unrelated-xsi-type': (scene) => wrongType(scene, "a type that may stand for the element's own"),
  'unbound-prefix': (scene) => badValue(scene, 'a name whose prefix is declared'),
} satisfies Partial<Wordings>;
