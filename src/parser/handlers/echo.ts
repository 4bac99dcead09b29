import { hex } from '../base/describe';
import { hasUnread, joinUnread } from '../base/values';
import { DefaultHandler } from '../sax2/default-handler';
import { Driver } from '../sax2/driver';
import type { Attributes, Locator } from '../sax2/handlers';
import type { State } from '../scanner/state';

const ESCAPES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/* eslint-disable no-control-regex -- what a parser would change or refuse is written as a reference */
const IN_TEXT = /[&<>\x01-\x08\x0b-\x1f\x7f-\x9f\u2028]/g;
const IN_VALUE = /[&<>"\x01-\x1f\x7f-\x9f\u2028]/g;
const IN_CANONICAL_10 = /[&<>"\t\n\r]/g;
const IN_ENTITY_VALUE = /[&%"\x01-\x08\x0b-\x1f\x7f-\x9f\u2028]/g;
/* eslint-enable no-control-regex */

const escape = (text: string, pattern: RegExp): string =>
  text.replace(pattern, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);

const escapeValue = (marked: string, pattern: RegExp): string =>
  joinUnread(
    marked,
    (name) => `&${name};`,
    (text) => escape(text, pattern),
  );

/** SAX2 does not tell all that is needed to lose nothing. Where our own parser gives the events, it does. */
const scannerBehind = (locator: Locator | undefined): State | undefined =>
  locator instanceof Driver ? locator.scanner : undefined;

function externalId(publicId: string | null, systemId: string | null, quote = '"'): string {
  const literals = [publicId, systemId].flatMap((id) => {
    if (id === null) return [];
    const mark = id.includes(quote) ? (quote === '"' ? "'" : '"') : quote;
    return ` ${mark}${id}${mark}`;
  });
  return literals.length === 0
    ? ''
    : ` ${publicId === null ? 'SYSTEM' : 'PUBLIC'}${literals.join('')}`;
}

/** What the two forms share. */
abstract class Writer extends DefaultHandler {
  protected locator: Locator | undefined;
  private declarations: [qName: string, value: string][] = [];

  constructor(protected readonly write: (text: string) => void) {
    super();
  }

  protected get xml11(): boolean {
    return this.locator?.getXMLVersion() === '1.1';
  }

  override setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  override startPrefixMapping(prefix: string, uri: string): void {
    this.declarations.push([prefix ? `xmlns:${prefix}` : 'xmlns', uri]);
  }

  override ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** Names and values, with the namespace declarations whether or not the reader lists them. See `markUnread`. */
  protected allAttributes(attributes: Attributes): [string, string][] {
    const all = new Map(this.declarations);
    this.declarations = [];
    for (const { qName, value } of attributes) all.set(qName, value);
    const { slots = [], length = 0 } = scannerBehind(this.locator)?.attributes ?? {};
    for (const { name, value } of slots.slice(0, length)) {
      if (value && hasUnread(value) && all.has(name.qName)) all.set(name.qName, value);
    }
    return [...all];
  }
}

/**
 * Writes events back as XML, meant to be stored as UTF-8. Parsing that gives the same content:
 * entities are written out, or stay references if they were not read, and defaults from the DTD
 * become ordinary attributes.
 */
export class EchoHandler extends Writer {
  private depth = 0;
  /** A start tag still lacks its `>`, in case its element turns out empty. */
  private tagOpen = false;
  private inCdata = false;
  /** It is `copied` as written where its events would lose declarations. */
  private subset: 'none' | 'ahead' | 'open' | 'copied' = 'none';
  /** Declarations from the external subset stay there. */
  private inExternalSubset = false;

  override startDocument(): void {
    const standalone = scannerBehind(this.locator)?.facts.standalone;
    const claim = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    this.write(`<?xml version="${this.xml11 ? '1.1' : '1.0'}" encoding="UTF-8"${claim}?>\n`);
  }

  override startElement(
    _uri: string,
    _localName: string,
    qName: string,
    attributes: Attributes,
  ): void {
    const list = this.allAttributes(attributes).map(
      ([name, value]) => ` ${name}="${escapeValue(value, IN_VALUE)}"`,
    );
    this.put(`<${qName}${list.join('')}`);
    this.tagOpen = true;
    this.depth++;
  }

  override endElement(_uri: string, _localName: string, qName: string): void {
    this.write((this.tagOpen ? '/>' : `</${qName}>`) + (--this.depth === 0 ? '\n' : ''));
    this.tagOpen = false;
  }

  override characters(text: string): void {
    // A section from an entity may hold characters that only a reference can give.
    const inSection = (character: string) =>
      '&<>'.includes(character) ? character : `]]>${escape(character, IN_TEXT)}<![CDATA[`;
    this.put(this.inCdata ? text.replace(IN_TEXT, inSection) : escape(text, IN_TEXT));
  }

  override startCDATA(): void {
    this.put('<![CDATA[');
    this.inCdata = true;
  }

  override endCDATA(): void {
    this.put(']]>');
    this.inCdata = false;
  }

  override comment(text: string): void {
    this.markup(`<!--${text}-->`);
  }

  override processingInstruction(target: string, data: string): void {
    this.markup(`<?${target}${data ? ' ' : ''}${data}?>`);
  }

  override skippedEntity(name: string): void {
    this.markup(name.startsWith('%') ? `${name};` : `&${name};`);
  }

  override startDTD(name: string, publicId: string | null, systemId: string | null): void {
    const dtd = scannerBehind(this.locator)?.dtd;
    this.subset = dtd?.isIncomplete ? 'copied' : 'ahead';
    this.write(
      dtd?.isIncomplete ? dtd.source : `<!DOCTYPE ${name}${externalId(publicId, systemId)}`,
    );
  }

  override endDTD(): void {
    this.write({ none: '', copied: '\n', ahead: '>\n', open: ']>\n' }[this.subset]);
    this.subset = 'none';
  }

  override startEntity(name: string): void {
    if (name === '[dtd]') this.inExternalSubset = true;
  }

  override endEntity(name: string): void {
    if (name === '[dtd]') this.inExternalSubset = false;
  }

  override elementDecl(name: string, model: string): void {
    this.markup(`<!ELEMENT ${name} ${model}>`);
  }

  override attributeDecl(
    element: string,
    name: string,
    type: string,
    mode: string | null,
    value: string | null,
  ): void {
    const parts = [
      element,
      name,
      type,
      mode,
      value === null ? null : `"${escape(value, IN_VALUE)}"`,
    ];
    this.markup(`<!ATTLIST ${parts.filter((part) => part !== null).join(' ')}>`);
  }

  override internalEntityDecl(name: string, value: string): void {
    const literal = value.replace(
      IN_ENTITY_VALUE,
      (character) => `&#x${hex(character.charCodeAt(0), 2)};`,
    );
    this.markup(`<!ENTITY ${name.replace('%', '% ')} "${literal}">`);
  }

  override externalEntityDecl(name: string, publicId: string | null, systemId: string): void {
    this.markup(`<!ENTITY ${name.replace('%', '% ')}${externalId(publicId, systemId)}>`);
  }

  override unparsedEntityDecl(
    name: string,
    publicId: string | null,
    systemId: string,
    notation: string,
  ): void {
    this.markup(`<!ENTITY ${name}${externalId(publicId, systemId)} NDATA ${notation}>`);
  }

  override notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    this.markup(`<!NOTATION ${name}${externalId(publicId, systemId)}>`);
  }

  /** Outside the root element, each piece gets a line. */
  private markup(text: string): void {
    if (this.inExternalSubset || this.subset === 'copied') return;
    if (this.subset === 'ahead') {
      this.write(' [\n');
      this.subset = 'open';
    }
    this.put(this.depth === 0 ? `${text}\n` : text);
  }

  private put(text: string): void {
    this.write(this.tagOpen ? `>${text}` : text);
    this.tagOpen = false;
  }
}

/** Code point order, which differs from that of UTF-16 units above U+D7FF. */
function compareNames(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** Writes the second canonical form of the W3C conformance suite. This is not "Canonical XML" (C14N). */
export class CanonicalHandler extends Writer {
  private doctype = '';
  private readonly notations = new Map<string, string>();

  override startDocument(): void {
    this.notations.clear();
    if (this.xml11) this.write('<?xml version="1.1"?>');
  }

  override startDTD(name: string): void {
    this.doctype = name;
  }

  override notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    if (!this.notations.has(name)) this.notations.set(name, externalId(publicId, systemId, "'"));
  }

  override endDTD(): void {
    if (this.notations.size === 0) return;
    const sorted = [...this.notations].sort(([a], [b]) => compareNames(a, b));
    this.write(
      `<!DOCTYPE ${this.doctype} [\n${sorted.map(([name, id]) => `<!NOTATION ${name}${id}>\n`).join('')}]>\n`,
    );
  }

  override startElement(
    _uri: string,
    _localName: string,
    qName: string,
    attributes: Attributes,
  ): void {
    const sorted = this.allAttributes(attributes).sort(([a], [b]) => compareNames(a, b));
    this.write(
      `<${qName}${sorted.map(([name, value]) => ` ${name}="${this.escape(value)}"`).join('')}>`,
    );
  }

  override endElement(_uri: string, _localName: string, qName: string): void {
    this.write(`</${qName}>`);
  }

  override characters(text: string): void {
    this.write(this.escape(text));
  }

  override processingInstruction(target: string, data: string): void {
    this.write(`<?${target} ${data}?>`);
  }

  private escape(text: string): string {
    return escape(text, this.xml11 ? IN_VALUE : IN_CANONICAL_10);
  }
}
