import type { Range } from '../base/position';
import { Feed } from '../scanner/feed';
import type { ParserOptions } from '../scanner/options';
import { Scanner } from '../scanner/scanner';
import { Token } from '../scanner/token';
import { CurrentEvent, XmlPullParserException, type EventType } from './current-event';

const BOUNDARIES: Partial<Record<Token, EventType>> = {
  [Token.StartTag]: 'START_TAG',
  [Token.EndTag]: 'END_TAG',
  [Token.EndDocument]: 'END_DOCUMENT',
};

/** Lets the SAX2 reader go on from where a pull parser stands. */
export let subTreeTokens: (parser: PullParser) => { scanner: Scanner; tokens: Iterable<Token> };

/**
 * A parser in the manner of `org.xmlpull.v1.XmlPullParser`.
 *
 * A fault throws an `XmlPullParserException`. Calling again goes on after it, with balanced tags.
 */
export class PullParser extends CurrentEvent {
  static readonly START_DOCUMENT = 'START_DOCUMENT';
  static readonly END_DOCUMENT = 'END_DOCUMENT';
  static readonly START_TAG = 'START_TAG';
  static readonly END_TAG = 'END_TAG';
  static readonly TEXT = 'TEXT';
  static readonly CDSECT = 'CDSECT';
  static readonly ENTITY_REF = 'ENTITY_REF';
  static readonly IGNORABLE_WHITESPACE = 'IGNORABLE_WHITESPACE';
  static readonly PROCESSING_INSTRUCTION = 'PROCESSING_INSTRUCTION';
  static readonly COMMENT = 'COMMENT';
  static readonly DOCDECL = 'DOCDECL';
  static readonly NEED_INPUT = 'NEED_INPUT';

  static {
    subTreeTokens = (parser) => ({ scanner: parser.scanner, tokens: parser.subTree() });
  }

  private readonly feed: Feed;

  /** A token that was read but not yet used, and how many of its problems have been thrown. */
  private held: Token | undefined;
  private thrown = 0;
  /** Text on its way to being one event. */
  private gathered: (Range & { readonly text: string }) | undefined;
  /** How far `nextText` and `skipSubTree` had got when the input ran out. */
  private textSoFar: string | undefined;
  private skippedDepth: number | undefined;

  /** Without `document`, the input comes through `write` and `end`. */
  constructor(document?: string | Uint8Array, options: ParserOptions = {}) {
    super(new Scanner(options));
    this.feed = new Feed(this.scanner);
    if (document === undefined) return;
    this.write(document);
    this.end();
  }

  /** Adds input. Bytes must stay unchanged until the parser next asks for more. */
  write(chunk: string | Uint8Array): void {
    this.feed.write(chunk);
  }

  end(): void {
    this.feed.end();
  }

  /** The next tag, or all the text up to it as one TEXT. Everything else is passed over. */
  next(): EventType {
    const s = this.scanner;
    for (let token = this.read(); token !== Token.Starved; token = this.read()) {
      if (token === Token.Text || token === Token.Reference) {
        this.gather(token === Token.Text ? s.characters : s.data);
      } else if (BOUNDARIES[token]) {
        if (!this.gathered?.text) return this.arriveAtBoundary(token);
        this.held = token;
        this.arriveWithGathered('TEXT');
        if (token !== Token.EndDocument)
          this.element = token === Token.StartTag ? s.element.parent : s.element;
        return 'TEXT';
      }
    }
    return 'NEED_INPUT';
  }

  /** The next piece of any kind. An entity's content follows its ENTITY_REF, whose text is null. */
  nextToken(): EventType {
    const s = this.scanner;
    for (let token = this.read(); token !== Token.Starved; token = this.read()) {
      if (BOUNDARIES[token]) return this.arriveAtBoundary(token);
      if (s.cdata) {
        this.gather(token === Token.Text ? s.characters : token === Token.Reference ? s.data : '');
        continue;
      }
      switch (token) {
        case Token.EndCdata:
          this.gather('');
          return this.arriveWithGathered('CDSECT');
        case Token.Text:
          return this.arrive('TEXT', s.characters);
        case Token.Space:
          return this.arrive('IGNORABLE_WHITESPACE', s.characters);
        case Token.Reference:
          return s.name ? this.arrive('ENTITY_REF', s.data, s.name) : this.arrive('TEXT', s.data);
        case Token.StartEntity:
        case Token.SkippedEntity:
          return this.arrive('ENTITY_REF', null, s.name);
        case Token.Comment:
          return this.arrive('COMMENT', s.data);
        case Token.Instruction:
          return this.arrive('PROCESSING_INSTRUCTION', s.data ? `${s.name} ${s.data}` : s.name);
        case Token.Doctype:
          return this.arrive('DOCDECL', s.text.slice(s.start + '<!DOCTYPE'.length, s.pos - 1));
      }
    }
    return 'NEED_INPUT';
  }

  /** The next tag. Throws if anything but white space comes before it. */
  nextTag(): EventType {
    let type = this.next();
    if (type === 'TEXT' && this.isWhitespace()) type = this.next();
    if (type === 'START_TAG' || type === 'END_TAG' || type === 'NEED_INPUT') return type;
    throw this.unexpected('START_TAG or END_TAG');
  }

  /**
   * At a start tag, the text of its element, leaving the parser at the end tag. Throws if the element
   * has a child. If the input runs out it throws with the code `need-input`, and can be called again.
   */
  nextText(): string {
    if (this.textSoFar === undefined) this.require('START_TAG');
    this.textSoFar ??= '';
    let type = this.next();
    if (type === 'TEXT') {
      this.textSoFar = this.text ?? '';
      type = this.next();
    }
    if (type === 'NEED_INPUT')
      throw this.exception('need-input', 'The rest of the element has not been written.');
    const text = this.textSoFar;
    this.textSoFar = undefined;
    if (type !== 'END_TAG') throw this.unexpected('END_TAG');
    return text;
  }

  /** At a start tag, moves to its end tag. Returns END_TAG or NEED_INPUT. */
  skipSubTree(): EventType {
    if (this.skippedDepth === undefined) this.require('START_TAG');
    this.skippedDepth ??= this.element.depth;
    for (let token = this.read(); token !== Token.Starved; token = this.read()) {
      if (token !== Token.EndTag || this.scanner.element.depth > this.skippedDepth) continue;
      this.skippedDepth = undefined;
      return this.arriveAtBoundary(token);
    }
    return 'NEED_INPUT';
  }

  private read(): Token {
    if (this.held === undefined) this.thrown = 0;
    const token = this.held ?? this.feed.step();
    this.held = token;
    const { problems, options } = this.scanner;
    while (this.thrown < problems.length) {
      const problem = problems[this.thrown++];
      if (problem.severity === 'error') throw new XmlPullParserException(problem, options.systemId);
    }
    this.held = undefined;
    return token;
  }

  private gather(text: string): void {
    const { gathered, scanner } = this;
    this.gathered = {
      text: (gathered?.text ?? '') + text,
      start: gathered?.start ?? scanner.tokenStart,
      end: scanner.tokenEnd,
    };
  }

  private arrive(
    type: EventType,
    text: string | null,
    entityName: string | null = null,
  ): EventType {
    const { open, tokenStart, tokenEnd } = this.scanner;
    this.text = text;
    this.entityName = entityName;
    this.element = open;
    this.range = { start: tokenStart, end: tokenEnd };
    this.gathered = undefined;
    return (this.type = type);
  }

  private arriveWithGathered(type: EventType): EventType {
    const { text, start, end } = this.gathered ?? { text: '', ...this.range };
    this.arrive(type, text);
    this.range = { start, end };
    return type;
  }

  private arriveAtBoundary(token: Token): EventType {
    const { element, empty } = this.scanner;
    this.arrive(BOUNDARIES[token] ?? 'END_DOCUMENT', null);
    if (this.atTag) this.element = element;
    if (token === Token.StartTag) this.attributes.update();
    if (token === Token.EndTag && empty) this.range = { start: element.start, end: element.end };
    return this.type;
  }

  private *subTree(): Generator<Token> {
    const { scanner } = this;
    const { depth } = this.element;
    // The start tag's own problems have been thrown already.
    scanner.problems = [];
    let token = Token.StartTag;
    for (; token !== Token.EndTag || scanner.element.depth > depth; token = this.feed.step()) {
      if (token === Token.Starved)
        throw this.exception('need-input', 'The rest of the element has not been written.');
      yield token;
    }
    this.arriveAtBoundary(token);
    yield token;
  }
}
