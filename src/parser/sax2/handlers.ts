/** The interfaces of `org.xml.sax` and `org.xml.sax.ext`. A handler implements only what it needs. */
import type { Range } from '../base/position';
import type { ResolvedEntity } from '../scanner/options';
import type { SAXParseException } from './exceptions';

/** Where the current event is. It is valid only during a callback. */
export interface Locator {
  /** The line on which the event ends, from 1. */
  getLineNumber(): number;
  /** The column just after the event, from 1 and in UTF-16 units. */
  getColumnNumber(): number;
  getSystemId(): string | null;
  getPublicId(): string | null;
  /** `1.0` or `1.1`. */
  getXMLVersion(): string;
  /** The event's characters. For one that comes out of an entity, those of the reference. */
  getRange(): Range;
}

/** An attribute as a value that may be kept. */
export interface Attribute {
  readonly uri: string;
  readonly localName: string;
  readonly qName: string;
  readonly type: string;
  readonly value: string;
}

/** Where an attribute's name and its value, without the quotes, are written. */
export interface AttributeRanges {
  readonly name: Range;
  readonly value: Range;
}

/** An attribute's index, its qualified name, or its namespace and local name. */
export type AttributeKey = [index: number] | [qName: string] | [uri: string, localName: string];

/** The attributes of a start tag. They are valid only during `startElement`; spread them to keep them. */
export interface Attributes extends Iterable<Attribute> {
  getLength(): number;
  /** -1 if there is no such attribute. The other methods then give null. */
  getIndex(...key: [qName: string] | [uri: string, localName: string]): number;
  getURI(index: number): string | null;
  getLocalName(index: number): string | null;
  getQName(index: number): string | null;
  getType(...key: AttributeKey): string | null;
  getValue(...key: AttributeKey): string | null;
  /** False for a default from the DTD. */
  isSpecified(...key: AttributeKey): boolean;
  /** Null for a default from the DTD. */
  getRanges(...key: AttributeKey): AttributeRanges | null;
}

export interface ContentHandler {
  setDocumentLocator?(locator: Locator): void;
  startDocument?(): void;
  endDocument?(): void;
  startPrefixMapping?(prefix: string, uri: string): void;
  endPrefixMapping?(prefix: string): void;
  startElement?(uri: string, localName: string, qName: string, attributes: Attributes): void;
  endElement?(uri: string, localName: string, qName: string): void;
  /** Text breaks at every reference and CDATA boundary, and after 65,536 characters. */
  characters?(text: string): void;
  /** White space in an element that the DTD declares to hold only elements. */
  ignorableWhitespace?(text: string): void;
  processingInstruction?(target: string, data: string): void;
  skippedEntity?(name: string): void;
}

export interface ErrorHandler {
  warning?(exception: SAXParseException): void;
  /** A validity error, with the feature `validation`. The parse goes on unless this throws. */
  error?(exception: SAXParseException): void;
  /** If this returns, `parse` throws the exception, unless `continue-after-fatal-error` is on. */
  fatalError?(exception: SAXParseException): void;
}

export interface DTDHandler {
  notationDecl?(name: string, publicId: string | null, systemId: string | null): void;
  unparsedEntityDecl?(
    name: string,
    publicId: string | null,
    systemId: string,
    notationName: string,
  ): void;
}

export interface EntityResolver {
  /** `systemId` is as written, and relative to `baseURI`. Null skips the entity. */
  resolveEntity?(
    publicId: string | null,
    systemId: string,
    baseURI: string | null,
  ): ResolvedEntity | null;
}

export interface LexicalHandler {
  startDTD?(name: string, publicId: string | null, systemId: string | null): void;
  endDTD?(): void;
  startEntity?(name: string): void;
  endEntity?(name: string): void;
  startCDATA?(): void;
  endCDATA?(): void;
  comment?(text: string): void;
}

export interface DeclHandler {
  elementDecl?(name: string, model: string): void;
  attributeDecl?(
    elementName: string,
    attributeName: string,
    type: string,
    mode: string | null,
    value: string | null,
  ): void;
  internalEntityDecl?(name: string, value: string): void;
  externalEntityDecl?(name: string, publicId: string | null, systemId: string): void;
}

/** One object for every role. */
export type Handler = ContentHandler &
  ErrorHandler &
  DTDHandler &
  EntityResolver &
  LexicalHandler &
  DeclHandler;
