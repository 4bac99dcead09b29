import type { Range } from '../base/position';
import type { Problem } from '../base/problems';
import type { DtdCall, DtdEvent } from '../dtd/model';
import { bindingsBetween } from '../scanner/bindings';
import type { Feed } from '../scanner/feed';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { Validator } from '../validity/validator';
import { ScannedAttributes } from './attributes';
import type { ContentHandler, DTDHandler, DeclHandler, LexicalHandler, Locator } from './handlers';

/** Who hears what. It is read at every event, so a handler may be changed during a parse. */
export interface Listeners {
  content: ContentHandler;
  lexical: LexicalHandler;
  declarations: DeclHandler;
  dtd: DTDHandler;
  problem(problem: Problem): void;
}

export function listenersOf(
  handler: ContentHandler & LexicalHandler & DeclHandler & DTDHandler,
  problem: Listeners['problem'],
): Listeners {
  return { content: handler, lexical: handler, declarations: handler, dtd: handler, problem };
}

const DTD_LISTENERS: Record<DtdCall[0], Exclude<keyof Listeners, 'problem'>> = {
  startDTD: 'lexical',
  endDTD: 'lexical',
  startEntity: 'lexical',
  endEntity: 'lexical',
  comment: 'lexical',
  skippedEntity: 'content',
  processingInstruction: 'content',
  elementDecl: 'declarations',
  attributeDecl: 'declarations',
  internalEntityDecl: 'declarations',
  externalEntityDecl: 'declarations',
  notationDecl: 'dtd',
  unparsedEntityDecl: 'dtd',
};

/** `resolve-dtd-uris` covers the declarations of notations and entities, but not `startDTD`. */
function withResolvedId({ call, baseURI }: DtdEvent): DtdCall {
  const [name] = call;
  if (name !== 'notationDecl' && name !== 'externalEntityDecl' && name !== 'unparsedEntityDecl')
    return call;
  const systemId = call[3];
  if (systemId === null || baseURI === null || !URL.canParse(systemId, baseURI)) return call;
  return call.with(3, new URL(systemId, baseURI).href) as DtdCall;
}

/** Whether the text token is white space in an element that the DTD gives element content. */
export function isIgnorable(s: State): boolean {
  return s.blank && s.open.name.type?.hasElementContent === true && s.cdata === undefined;
}

/** Turns a scanner's tokens into SAX2 callbacks, and is their locator. */
export class Driver implements Locator {
  private readonly attributes: ScannedAttributes;
  /** The range of an event that is not a whole token. */
  private part: Range | undefined = undefined;
  private validator: Validator | undefined = undefined;

  constructor(
    /** The writers ask it what SAX2 does not tell. */
    readonly scanner: State,
    private readonly listeners: Listeners,
    private readonly settings: {
      readonly showsDeclarations?: boolean;
      readonly resolvesSystemIds?: boolean;
      readonly publicId?: string;
    } = {},
  ) {
    this.attributes = new ScannedAttributes(scanner, settings.showsDeclarations ?? false);
  }

  /** Delivers all that has been written to `feed`. Returns whether the document has ended. */
  drain(feed: Feed): boolean {
    const { scanner } = this;
    if (scanner.options.validates)
      this.validator ??= new Validator(scanner, (problem) => this.reportOne(problem));
    const { validator } = this;
    for (let token = feed.step(); token !== Token.Starved; token = feed.step()) {
      // An error comes before the event that it is about, but those of a DTD need all of it.
      if (token !== Token.Doctype) validator?.take(token);
      this.deliver(token);
      if (token === Token.Doctype) validator?.take(token);
      if (token === Token.EndDocument) return true;
    }
    return false;
  }

  /** Makes the callbacks for the token that the scanner has just read. */
  deliver(token: Token): void {
    const s = this.scanner;
    if (token === Token.Doctype) return this.doctype();
    if (token === Token.StartDocument) this.startDocument();
    if (s.problems.length > 0) this.report(0, s.problems.length);

    const { content, lexical } = this.listeners;
    switch (token) {
      case Token.StartTag:
        return this.startElement();
      case Token.EndTag:
        return this.endElement();
      case Token.Text:
      case Token.Reference: {
        const text = token === Token.Text ? s.characters : s.data;
        if (isIgnorable(s)) content.ignorableWhitespace?.(text);
        else if (text !== '') content.characters?.(text);
        return;
      }
      case Token.StartCdata:
        return lexical.startCDATA?.();
      case Token.EndCdata:
        return lexical.endCDATA?.();
      case Token.StartEntity:
        return lexical.startEntity?.(s.name);
      case Token.EndEntity:
        return lexical.endEntity?.(s.name);
      case Token.SkippedEntity:
        return content.skippedEntity?.(s.name);
      case Token.Comment:
        return lexical.comment?.(s.data);
      case Token.Instruction:
        return content.processingInstruction?.(s.name, s.data);
      case Token.EndDocument:
        return content.endDocument?.();
    }
  }

  startDocument(): void {
    const { start } = this.getRange();
    this.part = { start, end: start };
    this.listeners.content.setDocumentLocator?.(this);
    this.listeners.content.startDocument?.();
    this.part = undefined;
  }

  private startElement(): void {
    const { listeners, scanner } = this;
    const { name, uri, scope, parent } = scanner.element;
    if (scope !== parent.scope) {
      for (const binding of bindingsBetween(scope, parent.scope)) {
        listeners.content.startPrefixMapping?.(binding.prefix, binding.uri);
      }
    }
    listeners.content.startElement?.(
      uri,
      scanner.namespaces ? name.localName : '',
      name.qName,
      this.attributes.update(),
    );
  }

  private endElement(): void {
    const { listeners, scanner } = this;
    const { element } = scanner;
    const { name, uri, scope, parent } = element;
    // An empty-element tag is the source of both its events.
    if (scanner.empty) this.part = element;
    listeners.content.endElement?.(uri, scanner.namespaces ? name.localName : '', name.qName);
    if (scope !== parent.scope) {
      for (const { prefix } of bindingsBetween(scope, parent.scope))
        listeners.content.endPrefixMapping?.(prefix);
    }
    this.part = undefined;
  }

  private doctype(): void {
    let reported = 0;
    for (const event of this.scanner.declarations) {
      if (event.problemsBefore > reported) this.report(reported, event.problemsBefore);
      reported = event.problemsBefore;
      this.part = event;
      const [name, ...parameters] = this.settings.resolvesSystemIds
        ? withResolvedId(event)
        : event.call;
      const listener = this.listeners[DTD_LISTENERS[name]] as Partial<
        Record<string, (...parameters: unknown[]) => void>
      >;
      listener[name]?.(...parameters);
    }
    this.part = undefined;
  }

  private report(from: number, to: number): void {
    for (const problem of this.scanner.problems.slice(from, to)) this.reportOne(problem);
    this.part = undefined;
  }

  private reportOne(problem: Problem): void {
    this.part = problem;
    this.listeners.problem(problem);
    this.part = undefined;
  }

  getRange(): Range {
    const { part, scanner } = this;
    return {
      start: part ? part.start : scanner.tokenStart,
      end: part ? part.end : scanner.tokenEnd,
    };
  }

  getLineNumber(): number {
    return (this.part?.end ?? this.scanner.tokenEnd).line;
  }

  getColumnNumber(): number {
    return (this.part?.end ?? this.scanner.tokenEnd).column;
  }

  getXMLVersion(): string {
    return this.scanner.facts.version;
  }

  getSystemId(): string | null {
    return this.scanner.options.systemId ?? null;
  }

  getPublicId(): string | null {
    return this.settings.publicId ?? null;
  }
}
