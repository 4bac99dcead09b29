import { missingText } from '../base/details';
import { createProblem } from '../base/problems';
import { isLostCdataEnd } from '../recovery/cdata';
import type { State } from '../scanner/state';
import { Once } from '../scanner/tentative';
import { Mode, Token } from '../scanner/token';
import { characterData } from './character-data';

export const CDATA_START = '<![CDATA[';
const CDATA_END = ']]>';

/** CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>' */
export function startCdata(s: State): Token {
  const end = s.pos + CDATA_START.length;
  if (s.open.depth === 0) {
    s.fail(
      'text-outside-root',
      s.pos,
      end,
      'a CDATA section',
      s.facts.sawRoot ? 'after' : 'before',
    );
  }
  s.consume(end);
  s.cdata = s.range(s.start, end);
  s.onlySpace = false;
  s.mode = Mode.Cdata;
  return Token.StartCdata;
}

/** A piece of the section's text, or its end. */
export function cdataContent(s: State): Token {
  const { pos, cdata } = s;
  if (s.sees(CDATA_END, pos)) return endCdata(s, pos + CDATA_END.length);

  if (pos < s.length && !isLostCdataEnd(s, pos)) {
    const token = characterData(s);
    return s.open.depth === 0 ? Token.Skipped : token;
  }

  const range = { start: cdata?.start ?? s.tokenStart, end: s.tokenStart };
  const problem = s.report(createProblem('unclosed-cdata', range));
  if (pos < s.length) problem.detail = missingText(CDATA_END);
  else if (s.frames.length === 0) s.suppress(Once.UnexpectedEnd);
  return endCdata(s, pos);
}

function endCdata(s: State, end: number): Token {
  s.consume(end);
  s.cdata = undefined;
  s.mode = s.open.depth > 0 ? Mode.Content : Mode.Outside;
  return Token.EndCdata;
}
