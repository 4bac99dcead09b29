import { hex } from '../base/describe';
import type { Attributes } from '../sax2/handlers';
import {
  IN_ENTITY_VALUE,
  IN_TEXT,
  IN_VALUE,
  Writer,
  escape,
  escapeValue,
  externalId,
  scannerBehind,
} from './writer';

/** A CDATA section from an entity may hold characters that only a reference can give. */
const inSection = (character: string): string =>
  '&<>'.includes(character) ? character : `]]>${escape(character, IN_TEXT)}<![CDATA[`;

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
  /** In a fragment, which of its documents has had its XML declaration. */
  private declared = -1;

  override startDocument(): void {
    this.declared = -1;
    this.declare();
  }

  override startElement(
    _uri: string,
    _localName: string,
    qName: string,
    attributes: Attributes,
  ): void {
    let tag = `<${qName}`;
    for (const [name, value] of this.allAttributes(attributes))
      tag += ` ${name}="${escapeValue(value, IN_VALUE)}"`;
    this.put(tag);
    this.tagOpen = true;
    this.depth++;
  }

  override endElement(_uri: string, _localName: string, qName: string): void {
    this.write((this.tagOpen ? '/>' : `</${qName}>`) + (--this.depth === 0 ? '\n' : ''));
    this.tagOpen = false;
  }

  override characters(text: string): void {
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
    this.declare();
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

  private declare(): void {
    const { standalone, earlierDocuments = 0 } = scannerBehind(this.locator)?.facts ?? {};
    if (this.declared === earlierDocuments) return;
    this.declared = earlierDocuments;
    const claim = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    this.write(`<?xml version="${this.xml11 ? '1.1' : '1.0'}" encoding="UTF-8"${claim}?>\n`);
  }

  private put(text: string): void {
    if (this.depth === 0) this.declare();
    if (this.tagOpen) this.write('>');
    this.write(text);
    this.tagOpen = false;
  }
}
