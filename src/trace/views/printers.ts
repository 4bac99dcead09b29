import { Phrase } from '../../io/byte-writer';
import type { Name, OpenElement, State } from '../../parser/engine';
import { escapeInvisible } from '../../parser/text';
import type { View } from './apis';
import { DEEPEST_INDENT, EVENT_FORMATS, quote, type EventFormatName } from './format';
import { Phrases, Printer } from './printer';

const [LINE_FEED, COMMA, COLON, CLOSE_BRACKET, CLOSE_BRACE] = Array.from('\n,:]}', (each) =>
  each.charCodeAt(0),
);

const startColumn = (s: State): number => s.base + s.start - s.startLineStart + 1;
const endColumn = (s: State): number => s.base + s.pos - s.lineStart + 1;

const CHARACTERS = new Phrase('characters ');
const IGNORABLE = new Phrase('ignorableWhitespace ');

class TextPrinter extends Printer {
  private readonly starts = new Phrases(({ qName }) => `startElement ${escapeInvisible(qName)}`);
  private readonly ends = new Phrases(({ qName }) => `endElement ${escapeInvisible(qName)}\n`);
  private readonly attributes = new Phrases(({ qName }) => ` ${escapeInvisible(qName)}=`);

  constructor() {
    super(EVENT_FORMATS.text, quote);
  }

  protected startTag(s: State, { name, depth }: OpenElement): void {
    const { out } = this;
    const { slots, length } = s.attributes;
    this.head(s.startLine, startColumn(s), depth - 1);
    out.phrase(this.starts.of(name));
    for (let i = 0; i < length; i++) {
      out.phrase(this.attributes.of(slots[i].name));
      this.value(s, slots[i]);
    }
    out.byte(LINE_FEED);
  }

  protected endTag(s: State, element: OpenElement): void {
    if (s.empty) this.head(element.start.line, element.start.column, element.depth - 1);
    else this.head(s.startLine, startColumn(s), element.depth - 1);
    this.out.phrase(this.ends.of(element.name));
  }

  protected text(s: State, isIgnorable: boolean): void {
    this.head(s.startLine, startColumn(s), s.open.depth);
    this.out.phrase(isIgnorable ? IGNORABLE : CHARACTERS);
    this.characters(s);
    this.out.byte(LINE_FEED);
  }

  private head(line: number, column: number, depth: number): void {
    const { out, number } = this;
    if (number < 100_000) out.spaces(6 - String(number).length);
    out.number(number);
    out.spaces(2);
    const place = out.length;
    out.number(line);
    out.byte(COLON);
    out.number(column);
    out.spaces(Math.max(0, place + 9 - out.length) + 1 + 2 * Math.min(depth, DEEPEST_INDENT));
  }
}

const json = (value: unknown): string => escapeInvisible(JSON.stringify(value));

const opening = (event: string) => new Phrase(`{"event":"${event}","depth":`);
const JSON_PARTS = {
  startElement: opening('startElement'),
  endElement: opening('endElement'),
  characters: opening('characters'),
  ignorableWhitespace: opening('ignorableWhitespace'),
  text: new Phrase(',"text":'),
  start: new Phrase(',"start":{"line":'),
  column: new Phrase(',"column":'),
  end: new Phrase('},"end":{"line":'),
  close: new Phrase('}}\n'),
};

class JsonPrinter extends Printer {
  private readonly starts = new Phrases(
    (name, uri) => `,${this.fieldsOf(name, uri)},"attributes":[`,
  );
  private readonly ends = new Phrases((name, uri) => `,${this.fieldsOf(name, uri)}`);
  private readonly attributes = new Phrases(
    (name, uri, type) => `{${this.fieldsOf(name, uri)},"type":${json(type)},"value":`,
  );

  constructor(private readonly namespaces: boolean) {
    super(EVENT_FORMATS.jsonl, json);
  }

  protected startTag(s: State, element: OpenElement): void {
    const { out } = this;
    const { slots, length } = s.attributes;
    out.phrase(JSON_PARTS.startElement);
    out.number(element.depth - 1);
    out.phrase(this.starts.of(element.name, element.uri));
    for (let i = 0; i < length; i++) {
      const slot = slots[i];
      if (i > 0) out.byte(COMMA);
      out.phrase(this.attributes.of(slot.name, slot.uri, slot.type));
      this.value(s, slot);
      out.byte(CLOSE_BRACE);
    }
    out.byte(CLOSE_BRACKET);
    this.range(s.startLine, startColumn(s), s.line, endColumn(s));
  }

  protected endTag(s: State, element: OpenElement): void {
    const { out } = this;
    out.phrase(JSON_PARTS.endElement);
    out.number(element.depth - 1);
    out.phrase(this.ends.of(element.name, element.uri));
    if (!s.empty) return this.range(s.startLine, startColumn(s), s.line, endColumn(s));
    const { start, end } = element;
    this.range(start.line, start.column, end.line, end.column);
  }

  protected text(s: State, isIgnorable: boolean): void {
    const { out } = this;
    out.phrase(isIgnorable ? JSON_PARTS.ignorableWhitespace : JSON_PARTS.characters);
    out.number(s.open.depth);
    out.phrase(JSON_PARTS.text);
    this.characters(s);
    this.range(s.startLine, startColumn(s), s.line, endColumn(s));
  }

  private fieldsOf({ localName, qName }: Name, uri: string): string {
    return json({ uri, localName: this.namespaces ? localName : '', qName }).slice(1, -1);
  }

  private range(line: number, column: number, lastLine: number, lastColumn: number): void {
    const { out } = this;
    out.phrase(JSON_PARTS.start);
    out.number(line);
    out.phrase(JSON_PARTS.column);
    out.number(column);
    out.phrase(JSON_PARTS.end);
    out.number(lastLine);
    out.phrase(JSON_PARTS.column);
    out.number(lastColumn);
    out.phrase(JSON_PARTS.close);
  }
}

/** For the SAX2 view without merged text and without colours. CSV has none. */
export function printerFor(format: EventFormatName, namespaces: boolean): Printer | undefined {
  if (format === 'text') return new TextPrinter();
  return format === 'jsonl' ? new JsonPrinter(namespaces) : undefined;
}

/** Whether a printer writes the events of this view. */
export const isPrintable = (view: View): view is View & { api: 'sax2' } =>
  view.api === 'sax2' && !view.mergeText;
