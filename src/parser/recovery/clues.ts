/**
 * Where nested elements share a name, the wrong tags pair up without complaint, and the fault shows
 * only much later. Indentation tells which was meant, so it is noted on the way. See `Clues`.
 */
import type { Clues, OpenElement } from '../scanner/elements';
import type { Name } from '../scanner/names';
import type { State } from '../scanner/state';
import { windowAt } from './lookahead';

/** The most characters by which one line is further in than the last, with the line break. */
const LONGEST_STEP = 20;

/** Two of these in a row are two unclosed HTML tags, not a start tag and its end. */
const NEVER_CLOSED_IN_HTML = /^(br|hr)$/i;

/** Call at a start tag whose parent has clues or the same name. */
export function cluesForChild(
  s: State,
  name: Name,
  end: number,
  empty: boolean,
): Clues | undefined {
  const { open, indent } = s;
  let likeEndTag = name.qName === open.name.qName && !empty && s.attributes.length === 0;
  if (likeEndTag && indent >= 0) {
    s.need(end);
    const afterText = s.lastChild.length === 0 && !s.onlySpace;
    likeEndTag =
      (indent <= open.indent || open.indent < 0 || afterText) &&
      '\r\n<\0'.includes(s.text[end]) &&
      !hasIndentedContent(s, end);
  }
  // A sibling in its proper place shows that the early end tag was only badly indented.
  const earlyEnd = open.clues?.earlyEnd;
  if (earlyEnd && indent >= 0 && indent <= earlyEnd.indent)
    s.open = open.noting({ earlyEnd: undefined });
  return likeEndTag && !NEVER_CLOSED_IN_HTML.test(name.qName) ? { likeEndTag } : undefined;
}

/** Whether the line after the start tag that ends at `end` is further in, as no line after an end tag is. */
function hasIndentedContent(s: State, end: number): boolean {
  const nextIndent = /^\r?\n([ \t]*)[^\s]/.exec(windowAt(s, end, s.indent + LONGEST_STEP))?.[1];
  return nextIndent !== undefined && nextIndent.length > s.indent;
}

/** Call after an end tag that begins its line has closed `element`, which is indented otherwise. */
export function noteEndTag(s: State, element: OpenElement, indent: number): void {
  if (s.reference) return;
  const { name, clues, start, end } = element;
  const parent = s.open;
  if (element.indent >= 0 && indent > element.indent) {
    const first = clues?.earlyEnd?.name === name.qName ? clues.earlyEnd : undefined;
    const range = first ?? { start: s.tokenStart, end: s.tokenEnd };
    s.open = parent.noting({ earlyEnd: { ...range, name: name.qName, indent: element.indent } });
  } else if (name.qName === parent.name.qName && indent <= parent.indent) {
    const endTakenBy = clues?.endTakenBy ?? { start, end, likeEndTag: clues?.likeEndTag === true };
    s.open = parent.noting({
      endTakenBy,
      endExplained: parent.clues?.endExplained ?? clues?.endExplained,
    });
  }
}
