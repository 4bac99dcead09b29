import { textBetween } from '../../io/source';
import { isSameElement } from '../../parser/engine';
import { detailOf, type Problem } from '../../parser/problems';
import { escapeInvisible, shorten } from '../../parser/text';
import type { TraceEvent } from '../../trace/event';
import { pageAt, type Trace } from '../../trace/trace';
import type { Fix, TextEdit } from '../fixes/fix';

/** Writes what a validity problem suggests. An element is renamed in both its tags. It is a guess, so never safe. */
export async function nearMissFix(problem: Problem, trace: Trace): Promise<Fix | undefined> {
  const { start, end, inEntity } = problem;
  const meant = detailOf(problem, 'near-miss')?.text;
  if (meant === undefined || inEntity) return undefined;
  const edits: TextEdit[] = [{ from: start.offset, to: end.offset, text: meant }];
  const namesElement = (await textBetween(trace.source, start.offset - 1, start.offset)) === '<';
  const endTag = namesElement ? await endTagOf(trace, start.offset - 1) : undefined;
  if (endTag) {
    const from = endTag.start.offset + '</'.length;
    edits.push({ from, to: from + endTag.element.name.length, text: meant });
  }
  return { title: `Change to "${escapeInvisible(shorten(meant, 60))}"`, edits, safe: false };
}

/** That of the element whose start tag is at `offset`, if it is written. */
async function endTagOf(trace: Trace, offset: number): Promise<TraceEvent | undefined> {
  let opened: TraceEvent | undefined;
  for (let page = pageAt(trace, offset); page < trace.pages.length; page++) {
    if (opened && trace.pages[page].lowestDepth >= opened.element.depth) continue;
    for (const event of await trace.events(page)) {
      if (event.tag === 'open' && event.start.offset === offset) opened = event;
      if (event.tag === 'close' && opened && isSameElement(event.element, opened.element))
        return event.start.offset > offset && event.end.offset > event.start.offset
          ? event
          : undefined;
    }
    if (!opened) break;
  }
  return undefined;
}
