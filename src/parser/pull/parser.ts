import { Feed } from '../scanner/feed';
import type { ParserOptions } from '../scanner/options';
import { Scanner } from '../scanner/scanner';
import { Token } from '../scanner/token';
import { CurrentEvent, XmlPullParserException, type EventType } from './current-event';
import { PullRules, type TextPiece, type PullEvent } from './rules';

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
  private readonly rules = new PullRules<TextPiece>();
  /** How far `nextText` and `skipSubTree` had got when they were interrupted. Any other move forgets it. */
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
    this.textSoFar = this.skippedDepth = undefined;
    return this.advance();
  }

  /** The next piece of any kind. An entity's content follows its ENTITY_REF, whose text is null. */
  nextToken(): EventType {
    this.textSoFar = this.skippedDepth = undefined;
    for (let token = this.read(); token !== Token.Starved; token = this.read()) {
      const event = this.rules.nextToken(pieceOf(this.scanner, token));
      if (event) return this.arrive(event);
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
    this.skippedDepth = undefined;
    this.textSoFar ??= '';
    let type = this.advance();
    if (type === 'TEXT') {
      this.textSoFar = this.text ?? '';
      type = this.advance();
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
      return this.arriveAtEndTag();
    }
    return 'NEED_INPUT';
  }

  private advance(): EventType {
    for (let token = this.read(); token !== Token.Starved; token = this.read()) {
      const event = this.rules.next(pieceOf(this.scanner, token));
      if (!event) continue;
      this.arrive(event);
      if (event.type === 'TEXT') this.putBack(token);
      return event.type;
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

  /** The scanner has read one token past the text, so the element around that text is restored too. */
  private putBack(token: Token): void {
    const { element } = this.scanner;
    this.held = token;
    if (token !== Token.EndDocument)
      this.element = token === Token.StartTag ? element.parent : element;
  }

  private arrive({ type, text, name, first, end }: PullEvent<TextPiece>): EventType {
    const { open, element, empty } = this.scanner;
    this.type = type;
    this.text = text;
    this.entityName = name;
    this.element = this.atTag ? element : open;
    this.range =
      type === 'END_TAG' && empty
        ? { start: element.start, end: element.end }
        : { start: first.start, end };
    if (type === 'START_TAG') this.attributes.update();
    return type;
  }

  /** After tokens that went past the rules. */
  private arriveAtEndTag(): EventType {
    const first = pieceOf(this.scanner, Token.EndTag);
    this.rules.flush();
    this.textSoFar = this.skippedDepth = undefined;
    return this.arrive({ type: 'END_TAG', text: null, name: null, first, end: first.end });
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
    this.arriveAtEndTag();
    yield token;
  }
}

function pieceOf(s: Scanner, token: Token): TextPiece {
  const inCdata = s.cdata !== undefined || token === Token.EndCdata;
  return {
    token,
    text: textOf(s, token),
    name: s.name,
    inCdata,
    start: s.tokenStart,
    end: s.tokenEnd,
  };
}

function textOf(s: Scanner, token: Token): string {
  if (token === Token.Text || token === Token.Space) return s.characters;
  return token === Token.Doctype ? (s.dtd?.source ?? '') : s.data;
}
