import { Char, Is, isPairAt } from '../base/chars';
import { isLostCdataEnd } from '../recovery/cdata';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { reportIllegal } from './characters';

/** Longer text comes in pieces of this size, so that memory stays flat. */
export const TEXT_PIECE = 0x10000;

/**
 * CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*), or the text of a CDATA section.
 *
 * One of the parser's hot loops, so it counts lines and measures indentation on its way.
 */
export function characterData(s: State, stop = s.pos + TEXT_PIECE): Token {
  const { classes, pos } = s;
  const { codes } = s.units;
  let lines = 0;
  let lineStart = -1;
  let rawLineEnds = false;
  /** Where the last character that is not white space ends. */
  let nonSpaceEnd = pos;
  let i = pos;

  while (i < stop) {
    let code = codes[i];
    if (code === Char.Space || code === Char.Tab) {
      i++;
    } else if (code === Char.LineFeed) {
      lines++;
      lineStart = ++i;
    } else if (classes[code] & Is.PlainText) {
      do code = codes[++i];
      while (classes[code] & Is.PlainText && i < stop);
      nonSpaceEnd = i;
    } else if (code === Char.Less || code === Char.Ampersand) {
      if (s.cdata === undefined || isLostCdataEnd(s, i)) break;
      nonSpaceEnd = ++i;
    } else if (classes[code] & Is.LineEnd) {
      s.need(i + 1);
      i += s.startsTwoCharacterLineEnd(i) ? 2 : 1;
      lines++;
      lineStart = i;
      rawLineEnds = true;
    } else if (code === Char.CloseBracket && !s.sees(']]>', i)) {
      nonSpaceEnd = ++i;
    } else if (isPairAt(s.text, i)) {
      nonSpaceEnd = i += 2;
    } else {
      s.need(i);
      if (i === pos) return notCharacterData(s);
      break;
    }
  }

  s.pos = i;
  s.rawLineEnds = rawLineEnds;
  s.blank = nonSpaceEnd === pos;
  if (nonSpaceEnd > pos) s.onlySpace = false;
  s.indent = lineStart >= nonSpaceEnd ? i - lineStart : -1;
  if (lines > 0) {
    s.line += lines;
    s.lineStart = s.base + lineStart;
  }
  return Token.Text;
}

function notCharacterData(s: State): Token {
  const { pos } = s;
  if (s.text.charCodeAt(pos) === Char.CloseBracket) {
    s.fail('cdata-end-in-text', pos, pos + 3);
    return literalText(s, pos + 3, ']]>');
  }
  reportIllegal(s, pos);
  return literalText(s, pos + 1, '\ufffd');
}

/** Consumes up to `end` and gives `data` as the text that it stands for. */
export function literalText(s: State, end: number, data: string, name = ''): Token {
  s.consume(end);
  if (s.open.depth === 0) return Token.Skipped;
  s.data = data;
  s.name = name;
  s.blank = data === ' ' || data === '\n' || data === '\t' || data === '\r';
  s.onlySpace = false;
  return Token.Reference;
}
