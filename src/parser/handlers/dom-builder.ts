import { ORIGIN, type Range } from '../base/position';
import { DefaultHandler } from '../sax2/default-handler';
import type { Attributes, Locator } from '../sax2/handlers';
import { DomDocument, DomElement, type DomParent } from './dom';

const NOWHERE: Range = { start: ORIGIN, end: ORIGIN };

/** Builds a `DomDocument` from SAX2 events. */
export class DomBuilder extends DefaultHandler {
  /** The document of the current or last parse. */
  document = new DomDocument(NOWHERE);
  /** The element that is open, or the document. */
  protected current: DomParent = this.document;
  private locator: Locator | undefined;
  private inDtd = false;

  protected get range(): Range {
    return this.locator?.getRange() ?? NOWHERE;
  }

  override setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  override startDocument(): void {
    this.current = this.document = new DomDocument(this.range);
    this.inDtd = false;
  }

  override endDocument(): void {
    this.document.range = { start: this.document.range.start, end: this.range.end };
  }

  override startElement(
    uri: string,
    localName: string,
    qName: string,
    attributes: Attributes,
  ): void {
    const kept = [...attributes].map(({ uri, localName, qName, type, value }, i) => ({
      uri,
      localName,
      qName,
      type,
      value,
      ranges: attributes.getRanges(i),
    }));
    const element = new DomElement(this.current, uri, localName, qName, kept, this.range);
    this.current.childNodes.push(element);
    this.current = element;
  }

  override endElement(): void {
    const { current } = this;
    current.range = { start: current.range.start, end: this.range.end };
    if (current instanceof DomElement) this.current = current.parentNode;
  }

  override characters(text: string): void {
    const { current: parentNode, range } = this;
    const last = parentNode.childNodes.at(-1);
    const before = last?.kind === 'text' ? last : undefined;
    if (before) parentNode.childNodes.pop();
    parentNode.childNodes.push({
      kind: 'text',
      parentNode,
      range: { start: (before?.range ?? range).start, end: range.end },
      textContent: (before?.textContent ?? '') + text,
    });
  }

  override ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** A section's delimiters count toward the range of its text. */
  override startCDATA(): void {
    this.characters('');
  }

  override endCDATA(): void {
    this.characters('');
  }

  override comment(textContent: string): void {
    const { current: parentNode, range } = this;
    if (!this.inDtd)
      parentNode.childNodes.push({ kind: 'comment', parentNode, range, textContent });
  }

  override processingInstruction(target: string, textContent: string): void {
    const { current: parentNode, range } = this;
    if (!this.inDtd)
      parentNode.childNodes.push({ kind: 'instruction', parentNode, range, target, textContent });
  }

  override startDTD(): void {
    this.inDtd = true;
  }

  override endDTD(): void {
    this.inDtd = false;
  }
}
