/** What `PullParser` returns, made from recorded events so that it can start at any page. */
import { PullRules, Token, type Piece, type PullEvent } from '../../parser/engine';
import { isBlank } from '../../parser/markup';
import { SPACE } from '../engines/recorder';
import { isText, type Arguments, type Projection, type TraceEvent } from '../event';
import { LONGEST_RUN } from './merge';

interface Recorded extends Piece {
  readonly event: TraceEvent;
}

/** The token behind each callback that XmlPull has a use for. */
const TOKENS: Partial<Record<string, Token>> = {
  [SPACE]: Token.Space,
  startElement: Token.StartTag,
  endElement: Token.EndTag,
  endDocument: Token.EndDocument,
  characters: Token.Text,
  ignorableWhitespace: Token.Text,
  endCDATA: Token.EndCdata,
  startEntity: Token.StartEntity,
  skippedEntity: Token.SkippedEntity,
  comment: Token.Comment,
  processingInstruction: Token.Instruction,
  startDTD: Token.Doctype,
};

function pieceOf(event: TraceEvent): Recorded {
  const { args, written, inCdata = false, start, end } = event;
  const token = isText(event) && written ? Token.Reference : (TOKENS[event.event] ?? Token.Skipped);
  const { text, data, name, target } = args as Partial<Record<string, string>>;
  return {
    token,
    text: text ?? data ?? written ?? '',
    name: written ?? name ?? target ?? '',
    inCdata,
    start,
    end,
    event,
  };
}

function renamed(event: string, original: TraceEvent, args: Arguments = {}): TraceEvent {
  return {
    ...original,
    event,
    depth: original.element.depth,
    args: { name: null, text: null, ...args },
  };
}

function eventOf(
  { type, text, name, first: { event }, end }: PullEvent<Recorded>,
  namespaces: boolean,
): TraceEvent {
  if (event.tag) {
    const { name, uri } = event.element;
    return renamed(type, event, {
      name: namespaces ? name.localName : name.qName,
      namespace: uri,
      prefix: (namespaces && name.prefix) || null,
    });
  }
  if (type !== 'TEXT' && type !== 'CDSECT') return renamed(type, event, { name, text });
  return renamed(type, { ...event, kind: isBlank(text ?? '') ? 'blank' : 'text', end }, { text });
}

/** Returns a function that leaves one event for all of a DOCTYPE, as the scanner has one token. */
function doctypeFolder(): (event: TraceEvent) => TraceEvent | undefined {
  let doctype: TraceEvent | undefined;
  return (event) => {
    if (event.event === 'startDTD') doctype = event;
    if (!doctype || event.problem) return event;
    if (event.event !== 'endDTD') return undefined;
    const whole = { ...doctype, end: event.end };
    doctype = undefined;
    return whole;
  };
}

/** The results of calling `method` to the end of the document, with the problems in between. */
export function pullEvents(method: 'next' | 'nextToken', namespaces: boolean): Projection {
  const rules = new PullRules<Recorded>();
  const foldDoctype = doctypeFolder();
  const isGathered = ({ token, inCdata }: Piece) =>
    method === 'next' ? token === Token.Text || token === Token.Reference : inCdata;
  let held: TraceEvent | undefined;
  const project: Projection = (events, last) => {
    const results: TraceEvent[] = [];
    const add = (result: PullEvent<Recorded> | undefined) => {
      if (!result) return;
      results.push(eventOf(result, namespaces));
      held = undefined;
    };
    for (const event of events.map(foldDoctype)) {
      if (!event) continue;
      // Text that precedes a problem is listed before it.
      if (event.problem || rules.gathered > LONGEST_RUN) add(rules.flush());
      if (event.problem) results.push(event);
      else if (event.event === 'startDocument') results.push(renamed('START_DOCUMENT', event));
      else {
        const piece = pieceOf(event);
        if (isGathered(piece)) held ??= event;
        const result = rules[method](piece);
        add(result);
        if (method === 'next' && result?.type === 'TEXT') add(rules.next(piece));
      }
    }
    if (last) add(rules.flush());
    return results;
  };
  return Object.assign(project, { held: () => held });
}
