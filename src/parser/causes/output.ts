/** Markup that a server printed before or after the document. */
import { createProblem } from '../base/problems';
import { startsDeclaration, xmlDeclaration } from '../grammar/declaration';
import { windowAt } from '../recovery/lookahead';
import { lineage } from '../scanner/elements';
import type { State } from '../scanner/state';
import { Mode, Token } from '../scanner/token';
import { HTTP_HEADERS, LOG_ENTRIES, SERVER_WARNING } from './patterns';

const HTML_ELEMENT = /^(?:br|b|p|pre|div|font|span|hr|h\d|script|style)$/i;
const DECLARATION = /<\?xml\s/;
/** Output before a document is taken to be shorter than this. */
const REACH = 0x8000;
const MOST_BREAKS = 64;

/**
 * Call where something that may not stands after the root element. If that "root" was only the start
 * of other output, passes over the rest of it, and the document starts afresh.
 */
export function outputBefore(s: State): Token | undefined {
  if (s.base + s.pos > REACH || s.facts.cause || !HTML_ELEMENT.test(s.lastChild.qName))
    return undefined;
  const text = windowAt(s, s.pos, REACH);
  const declaration = text.search(DECLARATION);
  const warning = /^br$/i.test(s.lastChild.qName) ? SERVER_WARNING.exec(text) : null;
  const length = declaration < 0 ? warning?.[0].length : declaration;
  if (
    length === undefined ||
    text.startsWith(`<${s.lastChild.qName}`, text.indexOf('<', length + 1))
  )
    return undefined;
  return startAfresh(s, s.pos + length, 'Other output stands');
}

/** Call at a second root element. Reports it if it is a server's warning. */
export function noteOutputAfter(s: State): void {
  if (s.facts.cause || !s.sees('<b', s.pos)) return;
  const warning = SERVER_WARNING.exec(windowAt(s, s.pos))?.[0];
  if (warning) reportOutput(s, s.pos + warning.length, "A server's warning stands", 'after');
}

/**
 * Call at text before the root element. If that is output with a "<" in it, such as a log or HTTP
 * headers, passes over all of it.
 */
export function textBefore(s: State): Token | undefined {
  if (s.base + s.pos > REACH || s.facts.cause || s.dtd) return undefined;
  const text = windowAt(s, s.pos, REACH);
  if (!/^(?:\p{L}|\[\w+\])/u.test(text)) return undefined;
  const isHttp = HTTP_HEADERS.test(text);
  const length = text.search(isHttp ? /(?<=\n\r?\n)</ : /(?<=[\n>])<\?xml\s/);
  if (length <= text.indexOf('<') || LOG_ENTRIES.test(text.slice(0, 0x1000))) return undefined;
  return startAfresh(s, s.pos + length, isHttp ? 'HTTP headers stand' : 'Other output stands');
}

/** Call at an instruction. An XML declaration inside a `<br>` that began the file ends other output. */
export function declarationAfterBreak(s: State): Token | undefined {
  if (s.open.name.qName !== 'br' || s.facts.cause || s.frames.length > 0) return undefined;
  if (s.open.depth > MOST_BREAKS || !startsDeclaration(s, s.pos)) return undefined;
  if (lineage(s.open)[0].name.qName !== 'br') return undefined;
  const token = startAfresh(s, s.pos, 'Other output stands');
  s.empty = false;
  s.closeTo = 0;
  s.mode = Mode.Closing;
  return token;
}

function startAfresh(s: State, index: number, what: string): Token {
  reportOutput(s, index, what, 'before');
  s.advance(index);
  xmlDeclaration(s);
  s.facts = { ...s.facts, sawRoot: false };
  return Token.Skipped;
}

function reportOutput(s: State, end: number, what: string, side: 'before' | 'after'): void {
  s.report({
    ...createProblem('extra-output', s.range(s.pos, end), what, side),
    detail: { kind: 'removable-output', side },
  });
}
