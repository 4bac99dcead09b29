/** Fixes for what happened to a whole document. None is safe: each drops or rewrites text on a guess. */
import { detailOf, type Escaping } from '../../parser/problems';
import { fix, type Fix } from './fix';
import type { Scene } from './scene';

const BACKSLASHED: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const PREDEFINED: Partial<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

const unquoted = (text: string): string => /^\s*b?(["'`])([^]*)\1[;,]?\s*$/.exec(text)?.[2] ?? text;

/** Each may throw on an escape that stands for no character. */
const UNESCAPERS: Record<Escaping, (text: string) => string> = {
  quotes: (text) => text,
  doubledQuotes: (text) => text.replaceAll('""', '"'),
  // A form has "+" for a space, and then no other spaces.
  percents: (text) => decodeURIComponent(/%20| /.test(text) ? text : text.replaceAll('+', ' ')),
  backslashes: (text) =>
    text.replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|[nrt"'/\\])/g, (_, escape: string) =>
      escape.length > 1
        ? String.fromCharCode(parseInt(escape.slice(1), 16))
        : (BACKSLASHED[escape] ?? escape),
    ),
  references: (text) =>
    text.replace(/&(#\d+|#x[\da-fA-F]+|\w+);/g, (written, name: string) =>
      name.startsWith('#')
        ? String.fromCodePoint(Number(`0${name.slice(1)}`))
        : (PREDEFINED[name] ?? written),
    ),
};

/** It is offered where the whole document is within a fixer's reach. */
export function unescapeDocument({ problem, text, base, isLast }: Scene): Fix[] {
  const escaping = detailOf(problem, 'escaped')?.escaping;
  if (!escaping || base > 0 || !isLast) return [];
  try {
    const meant = UNESCAPERS[escaping](unquoted(text));
    return meant === text
      ? []
      : [fix('Unescape the document', { from: 0, to: text.length, text: meant })];
  } catch (thrown) {
    if (thrown instanceof URIError || thrown instanceof RangeError) return [];
    throw thrown;
  }
}

export function removeOutput({ problem, text, base, from, to }: Scene): Fix[] {
  const side = detailOf(problem, 'removable-output')?.side;
  if (side === 'after') return [fix('Remove the warning', { from, to, text: '' })];
  const end = text.indexOf('<', to);
  if (side !== 'before' || base > 0 || end < 0 || text.slice(to, end).trim() !== '') return [];
  return [fix('Remove what precedes the document', { from: 0, to: end, text: '' })];
}
