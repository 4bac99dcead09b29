import type { Attributes } from '../sax2/handlers';
import { IN_CANONICAL_10, IN_VALUE, Writer, escape, escapeValue, externalId } from './writer';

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
      `<${qName}${sorted.map(([name, value]) => ` ${name}="${escapeValue(value, this.escaped)}"`).join('')}>`,
    );
  }

  override endElement(_uri: string, _localName: string, qName: string): void {
    this.write(`</${qName}>`);
  }

  override characters(text: string): void {
    this.write(escape(text, this.escaped));
  }

  override skippedEntity(name: string): void {
    if (!name.startsWith('%')) this.write(`&${name};`);
  }

  override processingInstruction(target: string, data: string): void {
    this.write(`<?${target} ${data}?>`);
  }

  private get escaped(): RegExp {
    return this.xml11 ? IN_VALUE : IN_CANONICAL_10;
  }
}
