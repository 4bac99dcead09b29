import { isBlank } from '../base/chars';
import { ORIGIN, type Range } from '../base/position';
import { ScannedAttributes } from '../sax2/attributes';
import { SAXParseException } from '../sax2/exceptions';
import type { AttributeRanges } from '../sax2/handlers';
import { XMLNS_NAMESPACE, bindingsBetween, namespacesIn, type Binding } from '../scanner/bindings';
import { DOCUMENT } from '../scanner/elements';
import type { Scanner } from '../scanner/scanner';

/** XmlPull's event types. NEED_INPUT means: write more, and make the same call again. */
export type EventType =
  | 'START_DOCUMENT'
  | 'END_DOCUMENT'
  | 'START_TAG'
  | 'END_TAG'
  | 'TEXT'
  | 'CDSECT'
  | 'ENTITY_REF'
  | 'IGNORABLE_WHITESPACE'
  | 'PROCESSING_INSTRUCTION'
  | 'COMMENT'
  | 'DOCDECL'
  | 'NEED_INPUT';

/** A fault in the document, or with the code `unexpected-event` a call that does not fit it. */
export class XmlPullParserException extends SAXParseException {
  override name = 'XmlPullParserException';
}

/** The half of a pull parser that describes where it stands. `PullParser` moves it on. */
export abstract class CurrentEvent {
  protected readonly attributes: ScannedAttributes;
  protected type: EventType = 'START_DOCUMENT';
  protected element = DOCUMENT;
  protected text: string | null = null;
  protected entityName: string | null = null;
  protected range: Range = { start: ORIGIN, end: ORIGIN };

  protected constructor(protected readonly scanner: Scanner) {
    this.attributes = new ScannedAttributes(scanner, false);
  }

  /** Throws unless the current event has this type, and this namespace and name where given. */
  require(type: EventType, namespace: string | null = null, name: string | null = null): void {
    const fits =
      (namespace ?? this.getNamespace()) === this.getNamespace() &&
      (name ?? this.getName()) === this.getName();
    if (type !== this.type || !fits) throw this.unexpected(describeEvent(type, namespace, name));
  }

  getEventType(): EventType {
    return this.type;
  }

  /** 0 outside the root, and the same at a start tag, in its text and at its end tag. */
  getDepth(): number {
    return this.element.depth;
  }

  /** A tag's local name (its whole name without namespaces), an entity's name, or null. */
  getName(): string | null {
    if (!this.atTag) return this.entityName;
    return this.scanner.namespaces ? this.element.name.localName : this.element.name.qName;
  }

  getPrefix(): string | null {
    return (this.atTag && this.scanner.namespaces && this.element.name.prefix) || null;
  }

  /** The tag's namespace, or that of `prefix` in the current scope, where null means the default. */
  getNamespace(prefix?: string | null): string | null {
    if (prefix === undefined) return this.atTag ? this.element.uri : null;
    return prefix === 'xmlns'
      ? XMLNS_NAMESPACE
      : (namespacesIn(this.element.scope).get(prefix ?? '') ?? null);
  }

  /** How many namespace declarations the open elements down to `depth` hold. */
  getNamespaceCount(depth: number): number {
    let { element } = this;
    while (element.depth > depth && element.depth > 0) element = element.parent;
    return bindingsBetween(element.scope, DOCUMENT.scope).length;
  }

  /** Null for the default namespace. */
  getNamespacePrefix(position: number): string | null {
    return this.binding(position).prefix || null;
  }

  getNamespaceUri(position: number): string {
    return this.binding(position).uri;
  }

  getText(): string | null {
    return this.text;
  }

  isWhitespace(): boolean {
    if (!['TEXT', 'CDSECT', 'IGNORABLE_WHITESPACE'].includes(this.type))
      throw this.unexpected('text');
    return isBlank(this.text ?? '');
  }

  isEmptyElementTag(): boolean {
    this.require('START_TAG');
    return this.scanner.empty;
  }

  /** -1 anywhere but at a start tag. With namespaces on, `xmlns` attributes do not count. */
  getAttributeCount(): number {
    return this.type === 'START_TAG' ? this.attributes.getLength() : -1;
  }

  getAttributeName(index: number): string {
    return (
      this.attributes.getLocalName(this.checked(index)) || (this.attributes.getQName(index) ?? '')
    );
  }

  getAttributeNamespace(index: number): string {
    return this.attributes.getURI(this.checked(index)) ?? '';
  }

  getAttributePrefix(index: number): string | null {
    const qName = this.attributes.getQName(this.checked(index)) ?? '';
    return qName.slice(0, -this.getAttributeName(index).length - 1) || null;
  }

  getAttributeType(index: number): string {
    return this.attributes.getType(this.checked(index)) ?? '';
  }

  isAttributeDefault(index: number): boolean {
    return !this.attributes.isSpecified(this.checked(index));
  }

  getAttributeValue(index: number): string;
  /** A null namespace matches any, as in kXML. */
  getAttributeValue(namespace: string | null, name: string): string | null;
  getAttributeValue(key: number | string | null, name?: string): string | null {
    if (typeof key === 'number') return this.attributes.getValue(this.checked(key));
    this.require('START_TAG');
    for (let i = 0; i < this.attributes.getLength(); i++) {
      const inNamespace = key === null || key === this.getAttributeNamespace(i);
      if (inNamespace && name === this.getAttributeName(i)) return this.attributes.getValue(i);
    }
    return null;
  }

  /** Null for a default from the DTD. */
  getAttributeRanges(index: number): AttributeRanges | null {
    return this.attributes.getRanges(this.checked(index));
  }

  /** The current event's characters. For one that comes out of an entity, those of the reference. */
  getRange(): Range {
    return this.range;
  }

  /** The line on which the current event ends, from 1. */
  getLineNumber(): number {
    return this.range.end.line;
  }

  /** The column just after the current event, from 1. */
  getColumnNumber(): number {
    return this.range.end.column;
  }

  getPositionDescription(): string {
    const { line, column } = this.range.start;
    return `${describeEvent(this.type, this.getNamespace(), this.getName())} at ${line}:${column}`;
  }

  protected get atTag(): boolean {
    return this.type === 'START_TAG' || this.type === 'END_TAG';
  }

  private binding(position: number): Binding {
    const binding = bindingsBetween(this.element.scope, DOCUMENT.scope).at(position);
    if (!binding || position < 0)
      throw new RangeError(`There is no namespace declaration ${position}.`);
    return binding;
  }

  private checked(index: number): number {
    if (index >= 0 && index < this.getAttributeCount()) return index;
    throw new RangeError(`There is no attribute ${index} at ${this.getPositionDescription()}.`);
  }

  protected unexpected(expected: string): XmlPullParserException {
    return this.exception(
      'unexpected-event',
      `Expected ${expected}, but found ${this.getPositionDescription()}.`,
    );
  }

  protected exception(code: string, message: string): XmlPullParserException {
    return new XmlPullParserException(
      { code, message, ...this.range },
      this.scanner.options.systemId,
    );
  }
}

function describeEvent(type: EventType, namespace: string | null, name: string | null): string {
  return `${type} ${namespace ? `{${namespace}}` : ''}${name ?? ''}`.trimEnd();
}
