/** The library. Everything here is a promise to keep; docs/library.md describes it. */
export { DomBuilder } from './handlers/dom-builder';
export type {
  DomAttribute,
  DomComment,
  DomDocument,
  DomElement,
  DomInstruction,
  DomNode,
  DomParent,
  DomText,
} from './handlers/dom';
export { CanonicalHandler } from './handlers/canonical';
export { EchoHandler } from './handlers/echo';
export type { Limits } from './base/limits';
export type { Position, Range } from './base/position';
export { XmlPullParserException, type EventType } from './pull/current-event';
export { PullParser } from './pull/parser';
export { DefaultHandler } from './sax2/default-handler';
export {
  SAXException,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
} from './sax2/exceptions';
export type {
  Attribute,
  AttributeRanges,
  Attributes,
  ContentHandler,
  DTDHandler,
  DeclHandler,
  EntityResolver,
  ErrorHandler,
  Handler,
  LexicalHandler,
  Locator,
} from './sax2/handlers';
export { XMLReader, type InputOptions } from './sax2/reader';
export type { ExternalId, ParserOptions, ResolvedEntity } from './scanner/options';
