import { isSameElement } from '../../parser/engine';
import { isBlank } from '../../parser/markup';
import { shorten } from '../../parser/text';
import { SPACE } from '../engines/recorder';
import { isError, isText, type TraceEvent } from '../event';
import type { Trace } from '../trace';

const LONGEST_TEXT = 200;
const MOST_PAGES = 64;

/** What XmlPull's `nextText()` and `nextTag()` would do at `startTag`, which lies on `page`. */
export async function predictCalls(
  trace: Trace,
  page: number,
  startTag: TraceEvent,
): Promise<{ nextText: string; nextTag: string }> {
  let text = '';
  let blank = true;
  let passed = false;
  for (let index = page; index < Math.min(trace.pages.length, page + MOST_PAGES); index++) {
    for (const event of await trace.events(index)) {
      if (!passed) passed = event.tag === 'open' && isSameElement(event.element, startTag.element);
      else if (event.tag || isError(event)) return outcome(text, blank, event);
      else if (isText(event) && event.event !== SPACE) {
        text = (text + (event.args.text ?? '')).slice(0, LONGEST_TEXT + 1);
        blank &&= isBlank(event.args.text ?? '');
      }
    }
  }
  const unknown = 'depends on what follows this very long text';
  return { nextText: unknown, nextTag: blank ? unknown : outcome(text, blank, startTag).nextTag };
}

function outcome(
  text: string,
  blank: boolean,
  next: TraceEvent,
): { nextText: string; nextTag: string } {
  const quoted = JSON.stringify(shorten(text, LONGEST_TEXT));
  if (next.problem)
    return {
      nextText: `throws: ${next.problem.message}`,
      nextTag: `throws: ${next.problem.message}`,
    };
  const { qName } = next.element.name;
  const tag = next.tag === 'open' ? `START_TAG <${qName}>` : `END_TAG </${qName}>`;
  return {
    nextText:
      next.tag === 'open'
        ? `throws, because the element has the child <${qName}>`
        : `returns ${quoted}`,
    nextTag: blank
      ? `returns ${tag}`
      : `throws, because the text ${quoted} comes before the next tag`,
  };
}
