/** What `PullParser` returns, made from recorded events so that it can start at any page. */
import { SPACE } from '../engines/recorder';
import { isText, type Arguments, type Projection, type TraceEvent } from '../event';
import { TextMerger, join } from './merge';

function as(event: string, original: TraceEvent, args: Arguments = {}): TraceEvent {
  return {
    ...original,
    event,
    depth: original.element.depth,
    args: { name: null, text: null, ...args },
  };
}

/** The events that `next()` and `nextToken()` have in common. */
function boundary(event: TraceEvent, namespaces: boolean): TraceEvent | undefined {
  if (event.problem) return event;
  if (event.kind === 'document')
    return as(event.event === 'startDocument' ? 'START_DOCUMENT' : 'END_DOCUMENT', event);
  if (!event.tag) return undefined;
  const { name, uri } = event.element;
  return as(event.tag === 'open' ? 'START_TAG' : 'END_TAG', event, {
    name: namespaces ? name.localName : name.qName,
    namespace: uri,
    prefix: (namespaces && name.prefix) || null,
  });
}

export function nextEvents(namespaces: boolean): Projection {
  const merger = new TextMerger(
    ({ tag, kind }) => !tag && kind !== 'document' && kind !== 'problem',
  );
  return (events, last) => {
    const merged = merger.merge(
      events.filter(({ event }) => event !== SPACE),
      last,
    );
    return merged.map((event) => boundary(event, namespaces) ?? as('TEXT', event, event.args));
  };
}

type Translation = (event: TraceEvent) => TraceEvent;

const entityReference: Translation = (event) => as('ENTITY_REF', event, event.args);

const TOKENS: Partial<Record<string, Translation>> = {
  [SPACE]: (event) => as('IGNORABLE_WHITESPACE', event, event.args),
  comment: (event) => as('COMMENT', event, event.args),
  processingInstruction: (event) =>
    as('PROCESSING_INSTRUCTION', event, {
      text: [event.args.target, event.args.data].filter(Boolean).join(' '),
    }),
  startEntity: entityReference,
  skippedEntity: entityReference,
};

export function tokenEvents(namespaces: boolean): Projection {
  /** The DOCTYPE or CDATA section that is being passed. Each is one token. */
  let doctype: TraceEvent | undefined;
  let section: TraceEvent | undefined;

  function translate(event: TraceEvent): TraceEvent | undefined {
    if (event.event === 'startDTD') doctype = event;
    if (doctype && !event.problem) {
      if (event.event !== 'endDTD') return undefined;
      const token = as(
        'DOCDECL',
        { ...doctype, end: event.end },
        { text: doctype.written?.slice('<!DOCTYPE'.length, -1) },
      );
      doctype = undefined;
      return token;
    }
    if (event.inCdata) {
      section = join(section ?? { ...event, kind: 'blank', args: {} }, event);
      return event.event === 'endCDATA' ? endSection() : undefined;
    }
    if (!isText(event) || event.event === SPACE)
      return boundary(event, namespaces) ?? TOKENS[event.event]?.(event);
    return event.written
      ? as('ENTITY_REF', event, { name: event.written, ...event.args })
      : as('TEXT', event, event.args);
  }

  function endSection(): TraceEvent | undefined {
    const token = section && as('CDSECT', section, section.args);
    section = undefined;
    return token;
  }

  return (events, last) =>
    [...events.map(translate), last ? endSection() : undefined].filter(
      (token) => token !== undefined,
    );
}
