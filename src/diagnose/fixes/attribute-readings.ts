/** Reads a broken start tag as a list of attributes, in each way that keeps all its characters in the tag. */
import { HTML_FLAGS, nameEnd } from '../../parser/markup';
import { insertion, type TextEdit } from './fix';

/** How an attribute was written. All but `sound` need edits. */
export type Writing =
  | 'sound'
  | 'flag'
  | 'no value'
  | 'unquoted'
  | 'no equals'
  | 'odd quotes'
  | 'inner quotes'
  | 'separator';

export interface AttributeReading {
  readonly writing: Writing;
  readonly name: string;
  /** As written, without the quotes around it. */
  readonly value: string;
  /** Where it ends. */
  readonly end: number;
  /** They make it well-formed. A flag has none, because its value is not in the tag. */
  readonly edits: readonly TextEdit[];
}

export interface TagReading {
  readonly attributes: readonly AttributeReading[];
  /** The lower, the likelier. */
  readonly cost: number;
  readonly isEmpty: boolean;
}

/** What the rest of the file says. */
export interface Evidence {
  /** How unlikely an attribute of this name is here: 0 if the element has it elsewhere, up to 2. */
  strangeness(name: string): number;
  /** Whether the tag can end here, as an empty tag or a start tag. */
  mayEnd(at: number, isEmpty: boolean): boolean;
}

const MOST_ATTRIBUTES = 100;
const MOST_ENDS = 24;
const MOST_READINGS = 3;

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.:-]*`;
const SOUND_SEQUEL = new RegExp(String.raw`^(?:\s*/?>|\s+${NAME}\s*=\s*["'])`, 'u');
const VALUE_LEFT_OUT = new RegExp(String.raw`^=(?:\s+${NAME}=|\s+/>|\s*>)`, 'u');
/** A value can end before white space or the tag's end. */
const BREAK = /(?<!\s)(?=\s|\/?>)/g;
const HIDDEN_ATTRIBUTE = new RegExp(
  String.raw`[\s"']${NAME}\s*=|["']\s+(?:${NAME}|[^\s"']+=)["']\S`,
  'u',
);
const ODD_QUOTES = /^([`´"'“”„‘’«»])([^`´"'“”„‘’«»>]+)([`´"'“”‘’«»])(?=\s*\/?>|\s+[\w:.-]+\s*=)/;
const ESCAPES: Record<string, string> = { '"': '&quot;', "'": '&apos;' };

/** Whether a part of the value looks like another attribute. */
export const hidesAttribute = (value: string): boolean => HIDDEN_ATTRIBUTE.test(value);

/** Whether each quote opens or closes a quotation, or is an apostrophe. */
export function hasNaturalQuotes(value: string): boolean {
  const rest = value
    .replace(/(?<=^|[\s([{=,:])\\?(["'])(?![\s>])[^"']*?(?<![\s=])\1(?![\p{L}\p{N}])/gu, '')
    .replace(/(?<=[\p{L}\p{N}])'(?=(s|t|d|m|re|ll|ve)\b)|(?<=\b[dlDLO])'(?=\p{L})/gu, '');
  return !/["']/.test(rest);
}

/** The attributes that start at a place of one tag. `text` ends where the tag must have ended. */
function* attributesAt(text: string, start: number): Generator<AttributeReading> {
  const end = nameEnd(text, start);
  if (end === start) return;
  const name = text.slice(start, end);
  const equals = /^\s*=\s*/.exec(text.slice(end))?.[0];
  if (equals !== undefined) {
    if (VALUE_LEFT_OUT.test(text.slice(end))) {
      yield {
        writing: 'no value',
        name,
        value: '',
        end: end + 1,
        edits: [insertion(end + 1, '""')],
      };
      return;
    }
    for (const value of valuesAt(text, end + equals.length)) yield { name, ...value };
    return;
  }
  yield { writing: 'flag', name, value: '', end, edits: [] };
  const value = /^ ([^\s"'=<>/]+)(?!\s*=)(?=\s|\/?>)/.exec(text.slice(end))?.[1];
  if (value === undefined) return;
  const stop = end + 1 + value.length;
  const edits = [{ from: end, to: end + 1, text: '="' }, insertion(stop, '"')];
  yield { writing: 'no equals', name, value, end: stop, edits };
}

type Value = Omit<AttributeReading, 'name'>;

function* valuesAt(text: string, start: number): Generator<Value> {
  const [written, opener, value, closer] = ODD_QUOTES.exec(text.slice(start)) ?? [''];
  if (written && !(opener === closer && opener in ESCAPES)) {
    const end = start + written.length;
    const wrong = [start, end - 1].filter((at) => text[at] !== '"');
    const edits = wrong.map((from) => ({ from, to: from + 1, text: '"' }));
    yield { writing: 'odd quotes', value, end, edits };
  }
  yield* text[start] in ESCAPES ? quotedValues(text, start) : bareValues(text, start);
}

/** The value up to the first quote of its kind and, if the tag is not sound after that, up to each later one. */
function* quotedValues(text: string, start: number): Generator<Value> {
  const quote = text[start];
  const inner: number[] = [];
  let at = text.indexOf(quote, start + 1);
  for (; at >= 0 && inner.length < MOST_ENDS; at = text.indexOf(quote, at + 1)) {
    const [value, end] = [text.slice(start + 1, at), at + 1];
    if (inner.length === 0) {
      yield { writing: 'sound', value, end, edits: [] };
      if (/^[,;](\s|\/?>)/.test(text.slice(end))) {
        const removal = { from: end, to: end + 1, text: '' };
        yield { writing: 'separator', value, end: end + 1, edits: [removal] };
      }
    } else if (hasNaturalQuotes(value) || !hidesAttribute(value)) {
      yield { writing: 'inner quotes', value, end, edits: escapesFor(text, inner) };
    }
    if (text[at - 1] !== '\\' && SOUND_SEQUEL.test(text.slice(end))) return;
    inner.push(at);
  }
}

/** Backslashes are escapes only if each of the quotes has one. In `"C:\dir\"`, it is part of the path. */
function escapesFor(text: string, quotes: readonly number[]): TextEdit[] {
  const backslash = quotes.every((at) => text[at - 1] === '\\') ? 1 : 0;
  return quotes.map((at) => ({ from: at - backslash, to: at + 1, text: ESCAPES[text[at]] }));
}

/** The value up to each place where it could end, on its line and before any quotation or `>`. */
function* bareValues(text: string, start: number): Generator<Value> {
  const line = /^[^"“”„‘’«»`>\r\n]*[>\r\n]?/.exec(text.slice(start))?.[0] ?? '';
  for (const { index } of [...line.matchAll(BREAK)].slice(0, MOST_ENDS)) {
    const [value, end] = [line.slice(0, index), start + index];
    const edits = [insertion(start, '"'), insertion(end, '"')];
    const isPlain =
      !/^$|^=|=$|\s\/$/.test(value) && hasNaturalQuotes(value) && !hidesAttribute(value);
    if (isPlain) yield { writing: 'unquoted', value, end, edits };
  }
}

/** How unlikely each way of writing is. Two words without quotes are likelier a value than a value and a flag. */
const COSTS: Record<Writing, (attribute: AttributeReading, evidence: Evidence) => number> = {
  sound: () => 0,
  flag: ({ name }, evidence) => (HTML_FLAGS.has(name) ? 0 : 2 + evidence.strangeness(name)),
  unquoted: ({ value }, evidence) => {
    const [, ...words] = value.split(/\s+/);
    const isFlag = (word: string) => HTML_FLAGS.has(word) || evidence.strangeness(word) === 0;
    return 1 + (words.length > 0 && words.every(isFlag) ? 4 * words.length : 0);
  },
  'no equals': ({ name, value }, evidence) =>
    HTML_FLAGS.has(name) || HTML_FLAGS.has(value) ? 8 : 3 + 5 * evidence.strangeness(name),
  'no value': () => 1,
  'odd quotes': () => 1,
  separator: () => 1,
  'inner quotes': ({ value }) => (hasNaturalQuotes(value) ? 1 : 3),
};

function costOf(attribute: AttributeReading, evidence: Evidence): number {
  const { writing, name, value } = attribute;
  const swallows = ['inner quotes', 'odd quotes'].includes(writing) && hidesAttribute(value);
  return COSTS[writing](attribute, evidence) + evidence.strangeness(name) + (swallows ? 6 : 0);
}

/** The likeliest readings of the attributes from `start` on. `text` ends before the next `<`. */
export function readAttributes(text: string, start: number, evidence: Evidence): TagReading[] {
  const known = new Map<number, TagReading[]>();

  function readingsFrom(at: number, count: number): TagReading[] {
    const [all, space, closer] = /^(\s*)(\/?>|)/.exec(text.slice(at)) ?? [''];
    const isEmpty = closer === '/>';
    if (closer)
      return evidence.mayEnd(at + all.length, isEmpty)
        ? [{ attributes: [], cost: 0, isEmpty }]
        : [];
    if (!space || count === MOST_ATTRIBUTES) return [];
    const readings = [...attributesAt(text, at + space.length)].flatMap((first) =>
      remembered(first.end, count + 1)
        .filter(({ attributes }) => attributes.every(({ name }) => name !== first.name))
        .map((rest) => ({
          attributes: [first, ...rest.attributes],
          cost: costOf(first, evidence) + rest.cost,
          isEmpty: rest.isEmpty,
        })),
    );
    return readings.sort((a, b) => a.cost - b.cost).slice(0, MOST_READINGS);
  }

  function remembered(at: number, count: number): TagReading[] {
    const readings = known.get(at) ?? readingsFrom(at, count);
    known.set(at, readings);
    return readings;
  }

  return remembered(start, 0);
}
