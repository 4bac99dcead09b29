/** Finds where an attribute value was meant to end when its quotes do not say. */
import { describeCharacter } from '../base/describe';
import type { ProblemDetail } from '../base/details';
import { createProblem, type Problem } from '../base/problems';
import type { State } from '../scanner/state';
import { lookAhead, windowAt } from './lookahead';

export interface GuessedValue {
  /** The value without its quotes. */
  readonly from: number;
  readonly to: number;
  /** Where the tag goes on. */
  readonly end: number;
  readonly fault?: () => Problem;
}

const NAME = String.raw`[^\s<>"'=/&;]+`;
/** What may follow a value in a sound tag. */
const GOES_ON = new RegExp(String.raw`^(?:\s*/?>|\s+${NAME}\s*=\s*["'])`);
/** Its name has no bracket or `@`, so `[@id="a"]` in a path is none. */
const NEXT_ATTRIBUTE = /(?<!\s)\s+[^\s<>"'=/&;[(@$]+\s*=\s*["']/;
/** An attribute that has lost its `=` or its opening quote. */
const BROKEN_ATTRIBUTE = new RegExp(String.raw`^\s+${NAME}[="']`);
/** More words of a value without quotes, up to the next attribute or the tag's end. */
const MORE_WORDS = /^(?: +[^\s"'=<>]+?)+?(?=\s*\/?>|\s+[\w:.-]+\s*=)/;
const CURLY = /[“”„‘’«»]/;
/** How far a guess looks. */
const REACH = 4096;
const MOST_QUOTES_TRIED = 16;

/** The attributes that HTML lets one write without a value. */
export const HTML_FLAGS: ReadonlySet<string> = new Set(
  `allowfullscreen async autofocus autoplay checked compact controls crossorigin default defer disabled
  download formnovalidate hidden inert ismap itemscope loop multiple muted nomodule noresize noshade
  novalidate nowrap open playsinline readonly required reversed selected`.split(/\s+/),
);

const goesOn = (text: string, index: number): boolean => GOES_ON.test(text.slice(index));

const requoted = (value: string, quote: string): ProblemDetail => ({
  kind: 'quoted-value',
  text: quote + value + quote,
});

/** The value that opens with a quote at `start`, or nothing if the input ends inside it. */
export function quotedValue(
  s: State,
  start: number,
  attribute: string,
  element: string,
): GuessedValue | undefined {
  const { text } = s;
  const quote = text[start];
  const from = start + 1;
  let stop = from;
  while (stop < s.length && text[stop] !== quote && text[stop] !== '<') stop++;
  const value = text.slice(from, stop);
  const rest = windowAt(s, stop, REACH);
  const closingAt = (index: number): GuessedValue => ({
    from,
    to: stop + index,
    end: stop + index + 1,
  });

  if (text[stop] === quote) {
    if (goesOn(rest, 1)) return closingAt(0);
    const tail = Math.max(0, value.length - REACH);
    const next = (value.slice(tail) + quote).search(NEXT_ATTRIBUTE);
    if (next >= 0 && /=\s*$/.test(value.slice(-64)))
      return unclosed(s, start, from + tail + next, attribute);
    const broken = BROKEN_ATTRIBUTE.exec(rest.slice(1))?.[0];
    if (broken && (broken.endsWith('=') || !goesOn(rest, 1 + broken.length))) return closingAt(0);
    const beforeTag = rest.split('<', 1)[0];
    const pairsWithProse = value.includes('>') && beforeTag.split(quote).length % 2 === 1;
    if (!pairsWithProse) {
      const real = realClosingQuote(beforeTag, 1, quote);
      if (real < 0 || /^.[^\s"']+\s*=/.test(rest)) return closingAt(0);
      const fault = () =>
        createProblem(
          'malformed-tag',
          s.range(stop, stop + 1),
          'a quote inside a value',
          quote === '"' ? '"&quot;"' : '"&apos;"',
        );
      return { ...closingAt(real), fault };
    }
  } else {
    const close = rest.indexOf(quote);
    if (close >= 0 && goesOn(rest, close + 1) && !/=\s*$/.test(rest.slice(0, close)))
      return closingAt(close);
  }

  const bracket = value.indexOf('>');
  if (bracket < 0 && stop === s.length) return undefined;
  const head = value.slice(0, bracket < 0 ? undefined : bracket);
  let length = head.slice(0, REACH).search(NEXT_ATTRIBUTE);
  if (length < 0 && bracket < 0) length = head.split(/[\r\n]/, 1)[0].length;
  if (length < 0) {
    // In `href="/a/>`, the slash is part of the value if an end tag follows.
    const ownsSlash = head.endsWith('/') && !hasEndTag(s, from + bracket + 1, element);
    length = (ownsSlash ? head.slice(0, -1) : head).trimEnd().length;
  }
  return unclosed(s, start, from + length, attribute);
}

function hasEndTag(s: State, from: number, element: string): boolean {
  const { closers, nextIndent } = lookAhead(s, from);
  if (s.open.depth === 0) return nextIndent !== undefined;
  if (closers.length > 0 && element !== s.open.name.qName) return closers[0] === element;
  return nextIndent !== undefined && nextIndent > s.indent;
}

/** The first `quote` in `text` after which the tag goes on, unless another attribute comes first. */
function realClosingQuote(text: string, from: number, quote: string): number {
  let index = text.indexOf(quote, from);
  for (let tries = 1; index >= 0 && !goesOn(text, index + 1); tries++) {
    if (tries === MOST_QUOTES_TRIED) return -1;
    index = text.indexOf(quote, index + 1);
  }
  if (index < 0) return -1;
  const passesAttribute = NEXT_ATTRIBUTE.test(text.slice(0, index + 1).replace(/=.$/, ''));
  return passesAttribute ? -1 : index;
}

function unclosed(s: State, start: number, end: number, attribute: string): GuessedValue {
  const quote = s.text[start];
  const last = end > start + 1 ? s.text[end - 1] : '';
  const other = quote === '"' ? "'" : '"';
  const wrong =
    CURLY.test(last) || (last === other && s.text.slice(start, end).split(other).length === 2);
  const to = wrong ? end - 1 : end;
  const fault = (): Problem => {
    const range = s.range(start, end);
    const problem = wrong
      ? createProblem('wrong-quote', range, attribute, `${quote} and ${last}`)
      : createProblem('missing-quote', range, attribute, 'its closing quote');
    return { ...problem, detail: requoted(s.text.slice(start + 1, to), quote) };
  };
  return { from: start + 1, to, end, fault };
}

/** In `title=Moby Dick` both words are the value, but in `type=radio checked` only the first. */
function bareLength(text: string): number {
  const length = text.search(/\s|\/?>|$/);
  const more = MORE_WORDS.exec(text.slice(length, length + REACH))?.[0] ?? '';
  const words = more.trim().split(/ +/);
  return words.every((word) => HTML_FLAGS.has(word)) ? length : length + more.length;
}

/** The value at `start`, which does not open with a straight quote. */
export function unquotedValue(s: State, start: number, attribute: string): GuessedValue {
  let stop = start;
  while (stop < s.length && s.text[stop] !== '<') stop++;
  s.need(stop);
  const text = s.text.slice(start, stop);
  const guess = (from: number, to: number, end: number, problem: () => Problem): GuessedValue => {
    const value = text.slice(from, to);
    const quote = text[to] === "'" || value.includes('"') ? "'" : '"';
    const detail = value.includes(quote) ? undefined : requoted(value, quote);
    return {
      from: start + from,
      to: start + to,
      end: start + end,
      fault: () => ({ ...problem(), detail }),
    };
  };

  const curly = /^[“”„‘’«»][^“”‘’«»"]*[“”‘’«»"]/.exec(text)?.[0].length;
  if (curly) {
    const found = describeCharacter(text.charCodeAt(0));
    return guess(1, curly - 1, curly, () =>
      createProblem('wrong-quote', s.range(start, start + curly), attribute, found),
    );
  }
  const close = [realClosingQuote(text, 0, '"'), realClosingQuote(text, 0, "'")].find(
    (index) => index >= 0,
  );
  const length = close ?? bareLength(text);
  const end = close === undefined ? length : length + 1;
  const which = close === undefined ? 'its quotes' : 'its opening quote';
  return guess(0, length, end, () =>
    createProblem('missing-quote', s.range(start, start + end), attribute, which),
  );
}
