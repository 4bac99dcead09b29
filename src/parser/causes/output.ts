/** Markup that a server printed before or after the document. */
import { xmlDeclaration } from '../grammar/declaration';
import { windowAt } from '../recovery/lookahead';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { SERVER_WARNING } from './patterns';

const HTML_ELEMENT = /^(?:br|b|p|pre|div|font|span|hr|h\d|script|style)$/i;
const DECLARATION = /<\?xml\s/;
/** Output before a document is taken to be shorter than this. */
const REACH = 0x8000;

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
  s.fail('extra-output', s.pos, s.pos + length, 'Other output stands', 'before').remedy = 'before';
  s.advance(s.pos + length);
  xmlDeclaration(s);
  s.facts = { ...s.facts, sawRoot: false };
  return Token.Skipped;
}

/** Call at a second root element. Reports it if it is a server's warning. */
export function noteOutputAfter(s: State): void {
  const warning =
    s.facts.cause || !s.sees('<b', s.pos) ? null : SERVER_WARNING.exec(windowAt(s, s.pos));
  if (!warning) return;
  s.fail(
    'extra-output',
    s.pos,
    s.pos + warning[0].length,
    "A server's warning stands",
    'after',
  ).remedy = 'after';
  s.facts = { ...s.facts, cause: 'not XML' };
}
