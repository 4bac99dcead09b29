/** The functions of XPath 1.0. */
import type { Nodes } from './nodes';
import { inDocumentOrder, type NodeSet, type XPathValue } from './values';

/** The context of an expression. */
export interface XPathFocus {
  readonly nodes: Nodes;
  readonly node: number;
  readonly position: number;
  readonly size: number;
}

/** What an argument is converted to. `strings` and `numbers` have an item for each node. */
interface Converted {
  string: string;
  number: number;
  boolean: boolean;
  nodes: NodeSet;
  strings: readonly string[];
  numbers: readonly number[];
}

export type Parameter = keyof Converted;
export type Argument = Converted[Parameter];

export interface XPathFunction {
  /** The last one also stands for any further arguments. */
  readonly takes: readonly Parameter[];
  /** If an only argument can be left out, it is the context node. */
  readonly least: number;
  readonly most: number;
  readonly givesNumber: boolean;
  readonly apply: (args: readonly Argument[], focus: XPathFocus) => XPathValue;
}

type Arguments<Takes extends Parameter[]> = { [At in keyof Takes]: Converted[Takes[At]] };

const giving =
  <Result extends XPathValue>(givesNumber: boolean) =>
  <Takes extends Parameter[]>(
    takes: [...Takes],
    apply: (args: Arguments<Takes>, focus: XPathFocus) => Result,
    { least = takes.length, most = takes.length }: { least?: number; most?: number } = {},
  ): XPathFunction => ({
    takes,
    least,
    most,
    givesNumber,
    apply: apply as (args: unknown, focus: XPathFocus) => XPathValue,
  });

const numeric = giving<number>(true);
const other = giving<Exclude<XPathValue, number>>(false);
const OPTIONAL = { least: 0 };

const SURROGATE = /[\ud800-\udfff]/;

/** XPath counts code points. */
const charactersOf = (text: string): string | string[] =>
  SURROGATE.test(text) ? Array.from(text) : text;

const wordsOf = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  const from = Math.max(first, 1);
  const part = from < end ? charactersOf(text).slice(from - 1, end - 1) : '';
  return typeof part === 'string' ? part : part.join('');
}

function translate(text: string, from: string, to: string): string {
  const [olds, news] = [charactersOf(from), charactersOf(to)];
  let result = '';
  for (const character of text) {
    const at = olds.indexOf(character);
    result += at < 0 ? character : (news[at] ?? '');
  }
  return result;
}

function isInLanguage(language: string, { nodes, node }: XPathFocus): boolean {
  for (let each = node; each > 0; each = nodes.parentOf(each)) {
    const declared = nodes.languages.get(each);
    if (declared !== undefined)
      return `${declared}-`.toLowerCase().startsWith(`${language}-`.toLowerCase());
  }
  return false;
}

const ofName = (part: 'qName' | 'localName' | 'uri'): XPathFunction =>
  other(
    ['nodes'],
    ([set], { nodes }) => (set.length > 0 ? (nodes.nameOf(set[0])?.[part] ?? '') : ''),
    OPTIONAL,
  );

export const FUNCTIONS: ReadonlyMap<string, XPathFunction> = new Map(
  Object.entries({
    last: numeric([], (_, { size }) => size),
    position: numeric([], (_, { position }) => position),
    count: numeric(['nodes'], ([set]) => set.length),
    id: other(['strings'], ([texts], { nodes }) =>
      inDocumentOrder(texts.flatMap(wordsOf).flatMap((id) => nodes.ids.get(id) ?? [])),
    ),
    name: ofName('qName'),
    'local-name': ofName('localName'),
    'namespace-uri': ofName('uri'),

    string: other(['string'], ([text]) => text, OPTIONAL),
    concat: other(['string', 'string'], (texts) => texts.join(''), { most: Infinity }),
    'starts-with': other(['string', 'string'], ([text, part]) => text.startsWith(part)),
    contains: other(['string', 'string'], ([text, part]) => text.includes(part)),
    'substring-before': other(['string', 'string'], ([text, part]) =>
      text.slice(0, Math.max(0, text.indexOf(part))),
    ),
    'substring-after': other(['string', 'string'], ([text, part]) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: other(['string', 'number', 'number'], (args) => substring(...args), { least: 2 }),
    'string-length': numeric(['string'], ([text]) => charactersOf(text).length, OPTIONAL),
    'normalize-space': other(['string'], ([text]) => wordsOf(text).join(' '), OPTIONAL),
    translate: other(['string', 'string', 'string'], (args) => translate(...args)),

    boolean: other(['boolean'], ([value]) => value),
    not: other(['boolean'], ([value]) => !value),
    true: other([], () => true),
    false: other([], () => false),
    lang: other(['string'], ([language], focus) => isInLanguage(language, focus)),

    number: numeric(['number'], ([value]) => value, OPTIONAL),
    sum: numeric(['numbers'], ([values]) => values.reduce((sum, each) => sum + each, 0)),
    floor: numeric(['number'], ([value]) => Math.floor(value)),
    ceiling: numeric(['number'], ([value]) => Math.ceil(value)),
    round: numeric(['number'], ([value]) => Math.round(value)),
  }),
);
