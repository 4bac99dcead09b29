import { resolveLimits, type Limits } from '../base/limits';
import type { Problem } from '../base/problems';
import { PullParser, subTreeTokens } from '../pull/parser';
import { bindingsBetween, namespacesIn } from '../scanner/bindings';
import { Feed, type Chunk } from '../scanner/feed';
import { Scanner } from '../scanner/scanner';
import { Driver, type Listeners } from './driver';
import {
  SAXException,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
} from './exceptions';
import { Feature, defaultFeatures } from './features';
import type { ContentHandler, DTDHandler, EntityResolver, ErrorHandler, Handler } from './handlers';

/** What is known about an input besides its content. */
export interface InputOptions {
  readonly systemId?: string;
  readonly publicId?: string;
  /** Decodes bytes in this encoding, whatever the document declares. A byte-order mark still wins. */
  readonly encoding?: string;
  /** Accepts many root elements, and whole documents in a row. */
  readonly fragment?: boolean;
}

const PROPERTIES = new Map<string, 'lexical' | 'declarations'>([
  ['http://xml.org/sax/properties/lexical-handler', 'lexical'],
  ['http://xml.org/sax/properties/declaration-handler', 'declarations'],
]);

const NOBODY = {};

/** A SAX2 parser. One reader parses one document at a time, and can be used again. */
export class XMLReader {
  private readonly limits: Limits;
  /** Without secure processing, only the limits that were asked for hold. */
  private readonly ownLimits: Limits;
  private readonly features = defaultFeatures();
  private readonly listeners: Listeners = {
    content: NOBODY,
    lexical: NOBODY,
    declarations: NOBODY,
    dtd: NOBODY,
    problem: (problem) => this.report(problem),
  };
  private errorHandler: ErrorHandler | null = null;
  private entityResolver: EntityResolver | null = null;
  /** Set during a parse. */
  private input: InputOptions | undefined;

  constructor(limits?: Partial<Limits>) {
    this.limits = resolveLimits(limits);
    this.ownLimits = resolveLimits(limits, Infinity);
  }

  /** Registers one object in every role. */
  setHandler(handler: Handler): this {
    Object.assign(this.listeners, {
      content: handler,
      lexical: handler,
      declarations: handler,
      dtd: handler,
    });
    this.errorHandler = this.entityResolver = handler;
    return this;
  }

  setContentHandler(handler: ContentHandler | null): void {
    this.listeners.content = handler ?? NOBODY;
  }

  getContentHandler(): ContentHandler | null {
    return orNull(this.listeners.content);
  }

  setDTDHandler(handler: DTDHandler | null): void {
    this.listeners.dtd = handler ?? NOBODY;
  }

  getDTDHandler(): DTDHandler | null {
    return orNull(this.listeners.dtd);
  }

  setErrorHandler(handler: ErrorHandler | null): void {
    this.errorHandler = handler;
  }

  getErrorHandler(): ErrorHandler | null {
    return this.errorHandler;
  }

  /** It is asked only where validation or one of the two external entity features is on. */
  setEntityResolver(resolver: EntityResolver | null): void {
    this.entityResolver = resolver;
  }

  getEntityResolver(): EntityResolver | null {
    return this.entityResolver;
  }

  getFeature(name: string): boolean {
    return this.features.get(name) ?? unrecognized('feature', name);
  }

  setFeature(name: string, value: boolean): void {
    if (this.getFeature(name) === value) return;
    if (this.input) throw new SAXNotSupportedException(`${name} cannot change during a parse.`);
    this.features.set(name, value);
  }

  getProperty(name: string): unknown {
    return orNull(this.listeners[PROPERTIES.get(name) ?? unrecognized('property', name)]);
  }

  setProperty(name: string, value: unknown): void {
    const role = PROPERTIES.get(name) ?? unrecognized('property', name);
    if (typeof value !== 'object')
      throw new SAXNotSupportedException(`${name} takes a handler or null.`);
    this.listeners[role] = value ?? NOBODY;
  }

  /** Parses a whole document. Whatever a handler throws ends the parse and comes out of this call. */
  parse(document: string | Uint8Array, options?: InputOptions): void;
  /** Parses a stream, such as a Node.js `Readable` or the body of a `Response`, as it arrives. */
  parse(stream: AsyncIterable<string | Uint8Array>, options?: InputOptions): Promise<void>;
  parse(input: Chunk | AsyncIterable<Chunk>, options: InputOptions = {}): void | Promise<void> {
    if (typeof input === 'object' && Symbol.asyncIterator in input)
      return this.parseStream(input, options);
    this.begin(options);
    try {
      const { feed, drain } = this.start(options);
      feed.write(input);
      feed.end();
      drain();
    } finally {
      this.input = undefined;
    }
  }

  /**
   * Reports the element at which `parser` stands, as a document of its own with the namespaces in
   * scope, and leaves the parser at its end tag. All of the element must have been written.
   */
  parseSubTree(parser: PullParser): void {
    parser.require(PullParser.START_TAG);
    const { scanner, tokens } = subTreeTokens(parser);
    this.begin({ systemId: scanner.options.systemId });
    try {
      const driver = new Driver(scanner, this.listeners, {
        showsDeclarations: this.getFeature(Feature.prefixes),
      });
      const { scope, parent } = scanner.element;
      const own = new Set(bindingsBetween(scope, parent.scope).map(({ prefix }) => prefix));
      const inherited = [...namespacesIn(parent.scope)].filter(
        ([prefix]) => prefix !== 'xml' && !own.has(prefix),
      );
      driver.startDocument();
      for (const [prefix, uri] of inherited)
        this.listeners.content.startPrefixMapping?.(prefix, uri);
      for (const token of tokens) driver.deliver(token);
      for (const [prefix] of inherited) this.listeners.content.endPrefixMapping?.(prefix);
      this.listeners.content.endDocument?.();
    } finally {
      this.input = undefined;
    }
  }

  private async parseStream(stream: AsyncIterable<Chunk>, options: InputOptions): Promise<void> {
    this.begin(options);
    try {
      const { feed, drain } = this.start(options);
      for await (const chunk of stream) {
        feed.write(chunk);
        if (drain()) return;
      }
      feed.end();
      drain();
    } finally {
      this.input = undefined;
    }
  }

  private begin(options: InputOptions): void {
    if (this.input) throw new SAXException('This reader is already parsing a document.');
    this.input = options;
  }

  /** `drain` delivers all that has been written, and returns whether the document has ended. */
  private start({ systemId, publicId, encoding, fragment }: InputOptions): {
    feed: Feed;
    drain: () => boolean;
  } {
    const validates = this.getFeature(Feature.validation);
    const scanner = new Scanner({
      ...(this.getFeature(Feature.secureProcessing) ? this.limits : this.ownLimits),
      validates,
      skipsExternalSubset: !validates && !this.getFeature(Feature.loadExternalDtd),
      refusesDoctype: this.getFeature(Feature.disallowDoctype),
      systemId,
      encoding,
      fragment,
      namespaces: this.getFeature(Feature.namespaces),
      resolveEntity: (id, kind) =>
        validates || this.getFeature(Feature[`${kind}Entities`])
          ? this.entityResolver?.resolveEntity?.(id.publicId, id.systemId, id.baseURI)
          : null,
    });
    const feed = new Feed(scanner);
    const driver = new Driver(scanner, this.listeners, {
      showsDeclarations: this.getFeature(Feature.prefixes),
      resolvesSystemIds: this.getFeature(Feature.resolveDtdUris),
      publicId,
    });
    return { feed, drain: () => driver.drain(feed) };
  }

  private report(problem: Problem): void {
    const exception = new SAXParseException(problem, this.input?.systemId, this.input?.publicId);
    if (problem.severity === 'warning') return this.errorHandler?.warning?.(exception);
    if (problem.ofValidity) return this.errorHandler?.error?.(exception);
    this.errorHandler?.fatalError?.(exception);
    if (!this.getFeature(Feature.continueAfterError)) throw exception;
  }
}

const orNull = <T extends object>(listener: T): T | null => (listener === NOBODY ? null : listener);

function unrecognized(kind: string, name: string): never {
  throw new SAXNotRecognizedException(`There is no ${kind} called ${name}.`);
}
