/** A CDATA section without its `]]>` takes in the tags after it, to the next section or the end. */
import { missingText } from '../base/details';
import { createProblem } from '../base/problems';
import { OpenElement } from '../scanner/elements';
import type { State } from '../scanner/state';
import { closersIn } from './lookahead';
import { roughTags } from './rough-tags';

/** How much text is held back to learn whether a section ends. Beyond it, the text streams on. */
const SEARCH_LIMIT = 0x1000000;

/**
 * Whether the section should have ended at `index`: the end tag of its element stands there, and
 * no `]]>` follows. If the `]]>` that follows is that of a later section, the document may still
 * be well-formed, so this is only noted for `blameRunaway`.
 */
export function isLostCdataEnd(s: State, index: number): boolean {
  const { cdata, open, text } = s;
  if (!cdata || cdata.searched || s.frames.length > 0 || !s.sees('</', index)) return false;
  if (!s.sees(`</${open.name.qName}>`, index)) return false;

  const rest = text.slice(index, Math.min(s.length, index + SEARCH_LIMIT));
  const close = s.exhausted.has(']]>') ? -1 : rest.indexOf(']]>');
  s.need(index + (close < 0 ? SEARCH_LIMIT : close + 2));
  if (close < 0 && rest.length < SEARCH_LIMIT) {
    s.exhausted.add(']]>');
    return true;
  }

  s.cdata = { ...cdata, searched: true };
  const next = rest.slice(0, Math.max(0, close)).indexOf('<![CDATA[');
  if (next >= 0) {
    const swallowed = [...closersIn(roughTags(rest.slice(0, next)))].length;
    s.runaway = { start: cdata.start, end: s.positionAt(index), depth: open.depth - swallowed };
  }
  return false;
}

/** Tags no longer match, so the noted section was unclosed. Reports it, and no errors for the tags that it swallowed. */
export function blameRunaway(s: State): void {
  const { runaway } = s;
  if (!runaway) return;
  s.runaway = undefined;
  s.report(createProblem('unclosed-cdata', runaway)).detail = missingText(']]>');

  const swallowed: OpenElement[] = [];
  let outer = s.open;
  for (; outer.depth > Math.max(runaway.depth, s.floor); outer = outer.parent)
    swallowed.push(outer);
  s.open = swallowed.reduceRight(
    (parent, element) => OpenElement.at(element, parent, element, { endExplained: true }),
    outer.noting({ strayExplained: '*' }),
  );
}
