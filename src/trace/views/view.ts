import { SPACE } from '../engines/recorder';
import { isDeclaration, type Projection, type TraceEvent } from '../event';
import { STRICT_SAX } from '../sax-settings';
import type { View } from './apis';
import { TextMerger } from './merge';
import { pullEvents } from './pull';

export const SAX2_VIEW = {
  api: 'sax2',
  namespaces: true,
  xmlnsAttributes: false,
  mergeText: false,
} as const satisfies View;

/** Events that were recorded are listed as they are, like those of `sax`. */
export const RECORDED_VIEW: View = { api: 'sax', ...STRICT_SAX };

/** Whether the view has exactly the events that pages count. */
export const matchesCounts = (view: View): boolean =>
  view.api === 'sax' || (view.api === 'sax2' && !view.mergeText);

export function projection(view: View): Projection {
  if (view.api === 'sax') return (events) => events;
  const hidesXmlns = view.namespaces && !(view.api === 'sax2' && view.xmlnsAttributes);
  const prepare = (events: readonly TraceEvent[]) =>
    hidesXmlns ? events.map(withoutXmlns) : events;
  if (view.api === 'pull') {
    const project = pullEvents(view.tokens ? 'nextToken' : 'next', view.namespaces);
    const prepared: Projection = (events, last) => project(prepare(events), last);
    return Object.assign(prepared, { held: () => project.held?.() });
  }
  const merger = view.mergeText ? new TextMerger() : undefined;
  const project: Projection = (events, last) => {
    const callbacks = prepare(events).filter(({ event }) => event !== SPACE);
    return merger?.merge(callbacks, last) ?? callbacks;
  };
  return Object.assign(project, { held: () => merger?.first });
}

function withoutXmlns(event: TraceEvent): TraceEvent {
  if (!event.attributes?.some(isDeclaration)) return event;
  return { ...event, attributes: event.attributes.filter((each) => !isDeclaration(each)) };
}
