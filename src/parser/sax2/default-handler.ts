import type { ResolvedEntity } from '../scanner/options';
import type { SAXParseException } from './exceptions';
import type { Attributes, Handler, Locator } from './handlers';

/** A base class that ignores every event and throws at a fatal error, like Java's `DefaultHandler2`. */
export class DefaultHandler implements Required<Handler> {
  setDocumentLocator(_locator: Locator): void {}
  startDocument(): void {}
  endDocument(): void {}
  startPrefixMapping(_prefix: string, _uri: string): void {}
  endPrefixMapping(_prefix: string): void {}
  startElement(_uri: string, _localName: string, _qName: string, _attributes: Attributes): void {}
  endElement(_uri: string, _localName: string, _qName: string): void {}
  characters(_text: string): void {}
  ignorableWhitespace(_text: string): void {}
  processingInstruction(_target: string, _data: string): void {}
  skippedEntity(_name: string): void {}

  warning(_exception: SAXParseException): void {}
  error(_exception: SAXParseException): void {}
  fatalError(exception: SAXParseException): void {
    throw exception;
  }

  notationDecl(_name: string, _publicId: string | null, _systemId: string | null): void {}
  unparsedEntityDecl(
    _name: string,
    _publicId: string | null,
    _systemId: string,
    _notationName: string,
  ): void {}
  resolveEntity(
    _publicId: string | null,
    _systemId: string,
    _baseURI: string | null,
  ): ResolvedEntity | null {
    return null;
  }

  startDTD(_name: string, _publicId: string | null, _systemId: string | null): void {}
  endDTD(): void {}
  startEntity(_name: string): void {}
  endEntity(_name: string): void {}
  startCDATA(): void {}
  endCDATA(): void {}
  comment(_text: string): void {}

  elementDecl(_name: string, _model: string): void {}
  attributeDecl(
    _elementName: string,
    _attributeName: string,
    _type: string,
    _mode: string | null,
    _value: string | null,
  ): void {}
  internalEntityDecl(_name: string, _value: string): void {}
  externalEntityDecl(_name: string, _publicId: string | null, _systemId: string): void {}
}
