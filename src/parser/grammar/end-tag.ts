import { Char, spaceEnd } from '../base/chars';
import { noteEndTag } from '../recovery/clues';
import { brokenEndTag } from '../recovery/end-tag';
import type { State } from '../scanner/state';
import { Mode, Token } from '../scanner/token';
import { unbind } from './namespaces';

/** ETag ::= '</' Name S? '>' */
export function endTag(s: State): Token {
  const { units, open } = s;
  const afterName = s.pos + 2 + open.name.length;
  if (open.depth <= s.floor || !open.name.standsAt(s, s.pos + 2)) {
    return brokenEndTag(s);
  }
  let end = afterName;
  if (units.codes[end] !== Char.Greater) {
    end = spaceEnd(s.text, end, s.classes);
    if (units.codes[end] !== Char.Greater) return brokenEndTag(s);
  }

  s.checkLength(end + 1);
  const { indent } = s;
  if (end > afterName) s.advance(end + 1);
  else s.pos = end + 1;
  s.empty = false;
  closeElement(s);
  if (indent >= 0 && indent !== open.indent) noteEndTag(s, open, indent);
  s.indent = -1;
  return Token.EndTag;
}

/** Ends an empty element, or one whose end tag is missing. */
export function closeImplied(s: State): Token {
  closeElement(s);
  if (s.open.depth > s.closeTo) s.mode = Mode.Closing;
  return Token.EndTag;
}

export function closeElement(s: State): void {
  const element = s.open;
  const { parent } = element;
  if (element.scope !== parent.scope) unbind(s, element);
  if (s.countedDepth === element.depth) {
    const { qName } = element.name;
    const others = (s.openNames.get(qName) ?? 1) - 1;
    if (others > 0) s.openNames.set(qName, others);
    else s.openNames.delete(qName);
    s.countedDepth--;
  }
  s.element = element;
  s.open = parent;
  s.lastChild = element.name;
  s.onlySpace = false;
  s.mode = parent.depth > 0 ? Mode.Content : Mode.Outside;
}
