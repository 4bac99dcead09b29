import type { Attributes, Handler } from '../../parser';
import {
  Driver,
  Token,
  hasUnread,
  joinUnread,
  listenersOf,
  type OpenElement,
  type State,
} from '../../parser/engine';
import { problemEvent, type Arguments, type Kind, type TraceEvent } from '../event';

/** The callbacks that need no special care: each one's kind, and the names of its arguments. */
export const CALLBACKS = {
  startDocument: ['document'],
  endDocument: ['document'],
  processingInstruction: ['instruction', 'target', 'data'],
  comment: ['comment', 'text'],
  startCDATA: ['cdata'],
  endCDATA: ['cdata'],
  startEntity: ['entity', 'name'],
  endEntity: ['entity', 'name'],
  skippedEntity: ['entity', 'name'],
  startDTD: ['dtd', 'name', 'publicId', 'systemId'],
  endDTD: ['dtd'],
  elementDecl: ['dtd', 'name', 'model'],
  attributeDecl: ['dtd', 'elementName', 'attributeName', 'type', 'mode', 'value'],
  internalEntityDecl: ['dtd', 'name', 'value'],
  externalEntityDecl: ['dtd', 'name', 'publicId', 'systemId'],
  unparsedEntityDecl: ['dtd', 'name', 'publicId', 'systemId', 'notationName'],
  notationDecl: ['dtd', 'name', 'publicId', 'systemId'],
} satisfies Partial<Record<keyof Handler, [Kind, ...string[]]>>;

/** White space outside the root element. SAX2 has no such event, but `nextToken()` does. */
export const SPACE = 'space';

type Draft = { -readonly [Key in keyof TraceEvent]: TraceEvent[Key] };

/** Keeps the SAX2 driver's callbacks as events. Every view is made from these. */
export class Recorder {
  private events: TraceEvent[] = [];
  private readonly driver: Driver;
  private token = Token.Starved;

  constructor(private readonly scanner: State) {
    const s = scanner;
    const handler: Handler = {
      startElement: (uri, localName, qName, attributes) =>
        this.startElement({ uri, localName, qName }, attributes),
      endElement: (uri, localName, qName) => {
        this.addAtTag('endElement', 'element', { uri, localName, qName }).tag = 'close';
      },
      startPrefixMapping: (prefix, uri) =>
        void this.addAtTag('startPrefixMapping', 'namespace', { prefix, uri }),
      endPrefixMapping: (prefix) => void this.addAtTag('endPrefixMapping', 'namespace', { prefix }),
      characters: (text) => this.text('characters', text),
      ignorableWhitespace: (text) => this.text('ignorableWhitespace', text),
    };
    for (const [event, [kind, ...names]] of Object.entries(CALLBACKS)) {
      const record = (...values: unknown[]): void => {
        const args: Record<string, unknown> = {};
        for (let i = 0; i < names.length; i++) args[names[i]] = values[i];
        const added = this.add(event, kind, args);
        if (event === 'startDTD') added.written = s.dtd?.source;
        if (kind === 'cdata') added.inCdata = true;
      };
      Object.assign(handler, { [event]: record });
    }
    const listeners = listenersOf(handler, (problem) =>
      this.events.push(problemEvent(problem, this.around)),
    );
    this.driver = new Driver(s, listeners, { showsDeclarations: true });
  }

  record(token: Token): void {
    this.token = token;
    this.driver.deliver(token);
    if (token === Token.Space) this.add(SPACE, 'blank', { text: this.scanner.characters });
  }

  /** The events since the last call. */
  take(): TraceEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }

  /** The element that was open before the current token. */
  private get around(): OpenElement {
    const { element, open } = this.scanner;
    if (this.token === Token.StartTag) return element.parent;
    return this.token === Token.EndTag ? element : open;
  }

  private add(
    event: string,
    kind: Kind,
    args: Arguments,
    element = this.scanner.open,
    depth = element.depth,
  ): Draft {
    const { start, end } = this.driver.getRange();
    const added: Draft = { event, kind, depth, args, element, start, end };
    this.events.push(added);
    return added;
  }

  private addAtTag(event: string, kind: Kind, args: Arguments): Draft {
    const { element } = this.scanner;
    return this.add(event, kind, args, element, element.depth - 1);
  }

  private startElement(args: Arguments, attributes: Attributes): void {
    const s = this.scanner;
    const added = this.addAtTag('startElement', 'element', args);
    added.tag = 'open';
    added.attributes = Array.from(attributes, ({ uri, localName, qName, type, value }, i) => {
      const { start, valueEnd, value: marked } = s.attributes.slots[i];
      const span = s.reference
        ? ([added.start.offset, added.end.offset] as const)
        : ([s.base + start, s.base + valueEnd + 1] as const);
      const attribute = { uri, localName, qName, type, value, span: start < 0 ? undefined : span };
      if (!marked || !hasUnread(marked)) return attribute;
      return { ...attribute, withUnread: joinUnread(marked, (name) => `&${name};`) };
    });
  }

  private text(event: string, text: string): void {
    const s = this.scanner;
    const added = this.add(event, s.blank ? 'blank' : 'text', { text });
    added.afterChild = s.lastChild.length > 0;
    if (s.cdata) added.inCdata = true;
    if (this.token === Token.Reference && s.name) added.written = s.name;
  }
}
