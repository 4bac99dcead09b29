import {
  SAXParser,
  type QualifiedAttribute,
  type QualifiedTag,
  type SAXError,
  type SAXLocation,
  type Tag,
} from 'sax';
import { DOCUMENT, NameTable, OpenElement, type Binding } from '../../parser/engine';
import { isBlank } from '../../parser/markup';
import {
  LimitPassed,
  createProblem,
  resolveLimits,
  type Limits,
  type Problem,
} from '../../parser/problems';
import { ORIGIN, positionAfter, type Position, type Range } from '../../parser/text';
import {
  problemEvent,
  type Arguments,
  type Kind,
  type TraceAttribute,
  type TraceEvent,
} from '../event';
import type { SaxSettings } from '../sax-settings';

type AnyAttribute = Partial<QualifiedAttribute> & { name: string; value: string };

const fromLocation = ({ position, line, column }: SAXLocation): Position => ({
  offset: position,
  line: line + 1,
  column: column + 1,
});

const along = ({ offset, line, column }: Position, by: number): Position => ({
  offset: offset + by,
  line,
  column: column + by,
});

/** Keeps exactly what the `sax` package fires, adds ranges, and enforces our limits around it. */
export class SaxRecorder {
  /** A limit was passed, so further input is ignored. */
  stopped = false;
  private events: TraceEvent[] = [];
  private readonly parser: SAXParser<boolean>;
  private readonly limits: Limits;
  private readonly names = new NameTable();
  private open = DOCUMENT;
  /** The element of the last `closetag`, whose namespaces close after it. */
  private closed = DOCUMENT;
  private afterChild = false;
  private attributes: TraceAttribute[] = [];
  private scope: Binding = DOCUMENT.scope;
  /** Where the last event ended. `sax` tells where markup is, and text is what lies between. */
  private cursor = ORIGIN;
  /** The text from `textStart` on that a range may still have to be found in. */
  private text = '';
  private textStart = ORIGIN;

  constructor({ strict, ...settings }: SaxSettings, limits?: Partial<Limits>) {
    this.limits = resolveLimits(limits);
    const parser = new SAXParser<boolean>(strict, {
      ...settings,
      locations: true,
      maxBufferLength: this.limits.maxMarkupLength,
    });
    this.parser = parser;
    parser.ontext = (text) => this.addText('text', text, this.textEnd());
    parser.onscript = (text) => this.addText('script', text, this.here);
    parser.oncdata = (text) => this.addText('cdata', text, along(this.here, -']]>'.length));
    parser.onopencdata = () => this.addMarkup('opencdata', 'cdata', {});
    parser.onclosecdata = () => this.addMarkup('closecdata', 'cdata', {}, this.cursor);
    // It fires at the `--`, before it has seen the `>`.
    parser.oncomment = (text) =>
      this.addMarkup('comment', 'comment', { text }, this.tokenStart, along(this.here, 1));
    parser.onprocessinginstruction = ({ name, body }) =>
      this.addMarkup('processinginstruction', 'instruction', { name, body });
    parser.ondoctype = (text) =>
      this.addMarkup('doctype', 'dtd', { text }, this.doctypeStart() ?? this.tokenStart);
    parser.onsgmldeclaration = (text) => this.addMarkup('sgmldeclaration', 'dtd', { text });
    parser.onopentagstart = ({ name }) => this.openTagStart(name);
    parser.onattribute = (attribute) => this.attribute(attribute);
    parser.onopennamespace = ({ prefix, uri }) => {
      this.scope = { prefix, uri, shadowed: undefined, outer: this.scope };
      this.addMarkup('opennamespace', 'namespace', { prefix, uri });
    };
    parser.onopentag = (tag) => this.openTag(tag);
    parser.onclosetag = (name) => this.closeTag(name);
    parser.onclosenamespace = ({ prefix, uri }) => {
      this.events.push({
        ...this.make('closenamespace', 'namespace', { prefix, uri }, this.tagRange),
        element: this.closed,
      });
    };
    parser.onerror = (error) => this.error(error);
    parser.onend = () => this.addMarkup('end', 'document', {}, this.here);
  }

  write(text: string): void {
    this.keep(text);
    this.guarded(() => {
      this.parser.write(text);
      // With `xmlns` on, it says nothing about a tag's attributes until it has read them all.
      this.checkAttributes(Object.keys(this.parser.tag?.attributes ?? {}).length);
    });
  }

  end(): void {
    this.guarded(() => this.parser.close());
  }

  /** Ends the trace early with a problem at the read position. */
  stop(problem: (range: Range) => Problem): void {
    this.events.push({
      ...problemEvent(problem({ start: this.here, end: this.here }), this.open),
      event: 'error',
    });
    this.stopped = true;
  }

  /** The events since the last call. */
  take(): TraceEvent[] {
    const { events } = this;
    this.events = [];
    this.names.trim();
    return events;
  }

  private guarded(action: () => void): void {
    try {
      if (!this.stopped) action();
    } catch (thrown) {
      if (!(thrown instanceof LimitPassed)) throw thrown;
      this.stop((range) => createProblem('limit', range, thrown.limit, this.limits[thrown.limit]));
    }
  }

  private checkAttributes(count: number): void {
    if (count > this.limits.maxAttributes) throw new LimitPassed('maxAttributes');
  }

  /** Holds the prolog until the root starts, and after that only the tag that is being read. */
  private keep(text: string): void {
    const from = this.parser.sawRoot ? this.tokenStart : this.textStart;
    const unused = from.offset - this.textStart.offset;
    this.text = (unused > 0 ? this.text.slice(unused) : this.text) + text;
    if (unused > 0) this.textStart = from;
  }

  private get here(): Position {
    return fromLocation(this.parser);
  }

  private get tokenStart(): Position {
    return this.parser.tokenStart ? fromLocation(this.parser.tokenStart) : this.cursor;
  }

  private get tagRange(): Range {
    return { start: this.tokenStart, end: this.here };
  }

  /** `tokenStart` moves on with each declaration inside the DOCTYPE. */
  private doctypeStart(): Position | undefined {
    if (this.parser.sawRoot) return undefined;
    const index = this.text.search(/<!doctype/i);
    return index < 0 || index > this.parser.position
      ? undefined
      : positionAfter(this.textStart, this.text.slice(0, index));
  }

  /** Text is fired only when the next markup, or an error, has been read. */
  private textEnd(): Position {
    const ends = [this.doctypeStart(), this.tokenStart];
    return ends.find((end) => end && end.offset > this.cursor.offset) ?? this.here;
  }

  private make(event: string, kind: Kind, args: Arguments, { start, end }: Range): TraceEvent {
    return { event, kind, depth: this.open.depth, args, element: this.open, start, end };
  }

  private addMarkup(
    event: string,
    kind: Kind,
    args: Arguments,
    start = this.tokenStart,
    end = this.here,
  ): void {
    if (end.offset - start.offset > this.limits.maxMarkupLength)
      throw new LimitPassed('maxMarkupLength');
    this.events.push(this.make(event, kind, args, { start, end }));
    this.cursor = end;
  }

  private addText(event: string, text: string, end: Position): void {
    const range = { start: this.cursor, end: end.offset < this.cursor.offset ? this.cursor : end };
    this.events.push({
      ...this.make(event, isBlank(text) ? 'blank' : 'text', { text }, range),
      afterChild: this.afterChild,
    });
    this.cursor = range.end;
  }

  private openTagStart(name: string): void {
    if (this.open.depth >= this.limits.maxDepth) throw new LimitPassed('maxDepth');
    this.attributes = [];
    this.scope = this.open.scope;
    this.addMarkup(
      'opentagstart',
      'element',
      { name },
      this.tokenStart,
      along(this.tokenStart, 1 + name.length),
    );
  }

  private attribute({ start: location, valueStart, ...args }: AnyAttribute): void {
    this.checkAttributes(this.attributes.length + 1);
    const { name, value, uri = '', local = '' } = args;
    const start = location ? fromLocation(location) : this.tokenStart;
    const end = valueStart
      ? this.valueEnd(fromLocation(valueStart), value)
      : along(start, name.length);
    this.attributes.push({
      uri,
      localName: local,
      qName: name,
      type: 'CDATA',
      value,
      span: [start.offset, end.offset],
    });
    this.events.push(this.make('attribute', 'element', args, { start, end }));
  }

  private valueEnd(start: Position, value: string): Position {
    const from = start.offset - this.textStart.offset;
    const quote = this.text.charAt(from - 1);
    const close = quote === '"' || quote === "'" ? this.text.indexOf(quote, from) : -1;
    return close < 0
      ? along(start, value.length)
      : positionAfter(start, this.text.slice(from, close + 1));
  }

  private openTag(tag: Tag | QualifiedTag): void {
    const { start: _start, ns: _ns, attributes: given, ...rest } = { ns: undefined, ...tag };
    const attributes = Object.fromEntries(
      Object.entries<string | QualifiedAttribute>(given).map(([name, each]) => [
        name,
        withoutLocations(each),
      ]),
    );
    const range = this.tagRange;
    if (range.end.offset - range.start.offset > this.limits.maxMarkupLength)
      throw new LimitPassed('maxMarkupLength');
    const uri = 'uri' in tag ? tag.uri : '';
    const element = OpenElement.at(range, this.open, {
      name: this.names.get(tag.name),
      uri,
      scope: this.scope,
      indent: -1,
    });
    this.events.push({
      ...this.make('opentag', 'element', { ...rest, attributes }, range),
      element,
      tag: 'open',
      attributes: this.attributes,
    });
    this.open = element;
    this.afterChild = false;
    this.cursor = range.end;
  }

  private closeTag(name: string): void {
    const { start, end } = this.tagRange;
    this.closed = this.open;
    this.open = this.open.parent;
    const range = { start, end: this.parser.tag?.isImplicitlyClosed ? start : end };
    this.events.push({
      ...this.make('closetag', 'element', { name }, range),
      element: this.closed,
      tag: 'close',
    });
    this.afterChild = true;
    this.cursor = end;
  }

  private error({ message, cause }: SAXError): void {
    if (message.startsWith('Max buffer length')) throw new LimitPassed('maxMarkupLength');
    const end = this.here;
    const start = cause?.closeTag ? this.tokenStart : end.column > 1 ? along(end, -1) : end;
    const problem = createProblem('sax-error', { start, end }, message.split('\nLine: ')[0]);
    this.events.push({ ...problemEvent(problem, this.open), event: 'error' });
    this.parser.resume();
  }
}

function withoutLocations(attribute: string | QualifiedAttribute): unknown {
  if (typeof attribute === 'string') return attribute;
  const { name, value, prefix, local, uri } = attribute;
  return { name, value, prefix, local, uri };
}
