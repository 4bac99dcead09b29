/** Finds where each piece of text came from, however a parser has cut or joined the pieces. */
import { ENTITIES } from 'sax';
import { positionAfter, type Position, type Range } from '../../parser/text';
import type { TraceEvent } from '../../trace/event';

/** Source that stands for itself, or a reference with its value. */
interface Span extends Range {
  readonly text: string;
  readonly isReference: boolean;
  /** The index of the event that it is part of. */
  readonly index: number;
}

/** No parser passes this on, so nothing is followed across an entity that we have not read. */
const UNKNOWN_VALUE = '\0';
const LINE_END = /^(?:\r[\n\x85]?|[\x85\u2028])/;

const isSpace = (character: string): boolean => /\s/.test(character);

/** Follows one run of our own text events. After a piece that is not there, it finds no more. */
export class TextFollower {
  /** The event in which the last piece began. */
  origin: TraceEvent | undefined;
  private isLost = false;
  /** How many events have been followed whole, before there was a need for spans. */
  private whole = 0;
  private spans: Span[] | undefined;
  private span = 0;
  /** In the text of that span. */
  private at = 0;
  private known: Position | undefined;

  constructor(
    private readonly events: readonly TraceEvent[],
    private readonly source: string,
  ) {}

  follow(piece: string): Range | undefined {
    if (this.isLost || piece === '') return undefined;
    const next = this.events.at(this.whole);
    if (!this.spans && next?.args.text === piece) {
      this.whole++;
      return (this.origin = next);
    }
    const range = this.byCharacters(piece, this.allSpans());
    this.isLost = !range;
    return range;
  }

  /** The other parser has not read this entity either. */
  skip(entity: TraceEvent): void {
    const span = this.allSpans().at(this.span);
    if (span && this.events[span.index] === entity) this.advance(span, span.text.length);
  }

  private allSpans(): Span[] {
    return (this.spans ??= this.events.flatMap((event, index) =>
      index < this.whole ? [] : spansOf(event, index, this.source),
    ));
  }

  /** White space may be missing from the piece, since a parser can trim it or pass over it. */
  private byCharacters(piece: string, spans: readonly Span[]): Range | undefined {
    let start: Position | undefined;
    for (let i = 0; this.span < spans.length;) {
      const span = spans[this.span];
      const length = matchLength(span, this.at, piece[i]);
      if (length === 0 && !isSpace(span.text[this.at])) return undefined;
      if (length > 0 && !start) {
        start = span.isReference ? span.start : this.position(span, this.at);
        this.origin = this.events[span.index];
      }
      if (start && length > 0 && ++i === piece.length) {
        const end = span.isReference ? span.end : this.position(span, this.at + length);
        this.advance(span, length);
        return { start, end };
      }
      this.advance(span, Math.max(1, length));
    }
    return undefined;
  }

  private advance(span: Span, length: number): void {
    this.at += length;
    if (this.at < span.text.length) return;
    this.span++;
    this.at = 0;
    this.known = undefined;
  }

  /** Counts on from the last answer, so that a long text in many pieces is counted once. */
  private position({ start, end, text }: Span, at: number): Position {
    if (at === text.length) return end;
    const from = this.known ?? start;
    const passed = text.slice(from.offset - start.offset, at + 1).replace(/\r(?!\n)/g, '\n');
    return (this.known = positionAfter(from, passed.slice(0, -1)));
  }
}

/** How much of the span `character` stands for, or 0 if it is something else. */
function matchLength({ text, isReference }: Span, at: number, character: string): number {
  if (text[at] === character) return 1;
  if (character === ' ') return Number(isSpace(text[at]));
  if (character !== '\n' || isReference) return 0;
  return LINE_END.exec(text.slice(at, at + 2))?.[0].length ?? 0;
}

function spansOf({ event, args, start, end }: TraceEvent, index: number, source: string): Span[] {
  const written = source.slice(start.offset, end.offset);
  if (event === 'text') return saxSpans(written, start, index);
  const value = event === 'skippedEntity' ? UNKNOWN_VALUE : (args.text ?? '');
  const isReference = event !== 'cdata' && written !== value && /^&[^;]*;$/.test(written);
  const text = isReference ? value : written;
  return text === '' ? [] : [{ start, end, text, isReference, index }];
}

/** The `sax` package leaves references inside its text events. */
function saxSpans(written: string, from: Position, index: number): Span[] {
  let end = from;
  const parts = written.split(/(&#?\w+;)/).filter(Boolean);
  return parts.map((part) => {
    const start = end;
    end = positionAfter(start, part);
    const value = saxValueOf(part);
    return { start, end, text: value ?? part, isReference: value !== undefined, index };
  });
}

function saxValueOf(part: string): string | undefined {
  const [, hash, name] = /^&(#?)(\w+);$/.exec(part) ?? [];
  if (!name) return undefined;
  if (!hash) return [name, name.toLowerCase()].map((key) => ENTITIES[key]).find(isString);
  const code = Number(`0${name}`);
  return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

const isString = (value: unknown): value is string => typeof value === 'string';
