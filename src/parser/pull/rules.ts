/** What XmlPull's `next()` and `nextToken()` make of tokens. `PullParser` and the trace's view share it. */
import type { Position, Range } from '../base/position';
import { Token } from '../scanner/token';
import type { EventType } from './current-event';

/** A token, from the scanner or from a recording. */
export interface TextPiece extends Range {
  readonly token: Token;
  /** Character data, a comment, an instruction's data, or a DOCTYPE as written. */
  readonly text: string;
  /** The name of a reference or the target of an instruction. */
  readonly name: string;
  /** It is part of a CDATA section, or one of its delimiters. */
  readonly inCdata: boolean;
}

/** An event, made of the pieces from `first` to the one that ends at `end`. */
export interface PullEvent<P extends TextPiece> {
  readonly type: EventType;
  readonly text: string | null;
  readonly name: string | null;
  readonly first: P;
  readonly end: Position;
}

const BOUNDARIES: Partial<Record<Token, EventType>> = {
  [Token.StartTag]: 'START_TAG',
  [Token.EndTag]: 'END_TAG',
  [Token.EndDocument]: 'END_DOCUMENT',
};

type Content = [type: EventType, text: string | null, name?: string];

/** The pieces that only `nextToken()` reports one by one. An entity's content follows its ENTITY_REF. */
const TOKENS: Partial<Record<Token, (piece: TextPiece) => Content>> = {
  [Token.Text]: ({ text }) => ['TEXT', text],
  [Token.Space]: ({ text }) => ['IGNORABLE_WHITESPACE', text],
  [Token.Reference]: ({ text, name }) => (name ? ['ENTITY_REF', text, name] : ['TEXT', text]),
  [Token.StartEntity]: ({ name }) => ['ENTITY_REF', null, name],
  [Token.SkippedEntity]: ({ name }) => ['ENTITY_REF', null, name],
  [Token.Comment]: ({ text }) => ['COMMENT', text],
  [Token.Instruction]: ({ text, name }) => [
    'PROCESSING_INSTRUCTION',
    text ? `${name} ${text}` : name,
  ],
  [Token.Doctype]: ({ text }) => ['DOCDECL', text.slice('<!DOCTYPE'.length, -1)],
};

const isCharacterData = (token: Token): boolean =>
  token === Token.Text || token === Token.Reference;

function alone<P extends TextPiece>(piece: P, ...[type, text, name]: Content): PullEvent<P> {
  return { type, text, name: name ?? null, first: piece, end: piece.end };
}

/** Takes pieces in order, and gives an event whenever one is complete. */
export class PullRules<P extends TextPiece> {
  private run: (PullEvent<P> & { readonly text: string }) | undefined;

  /** The length of the text that is on its way to being one event. */
  get gathered(): number {
    return this.run?.text.length ?? 0;
  }

  /** Tags, and all the text between two as one TEXT. After a TEXT, give the same piece again. */
  next(piece: P): PullEvent<P> | undefined {
    if (isCharacterData(piece.token)) return this.gather('TEXT', piece);
    const boundary = BOUNDARIES[piece.token];
    if (!boundary) return undefined;
    const text = this.flush();
    // The run may have been begun by `nextToken`, which an error then interrupted.
    return text?.text ? { ...text, type: 'TEXT' } : alone(piece, boundary, null);
  }

  /** Every piece by itself, but for those of a CDATA section. */
  nextToken(piece: P): PullEvent<P> | undefined {
    const boundary = BOUNDARIES[piece.token];
    if (piece.inCdata && !boundary) {
      this.gather('CDSECT', piece);
      return piece.token === Token.EndCdata ? this.flush() : undefined;
    }
    const content: Content | undefined = boundary ? [boundary, null] : TOKENS[piece.token]?.(piece);
    if (content) this.run = undefined;
    return content && alone(piece, ...content);
  }

  /** Ends the run of text early, and gives what it holds. */
  flush(): PullEvent<P> | undefined {
    const { run } = this;
    this.run = undefined;
    return run;
  }

  private gather(type: EventType, piece: P): undefined {
    const { run } = this;
    const text = (run?.text ?? '') + (isCharacterData(piece.token) ? piece.text : '');
    this.run = { type, text, name: null, first: run?.first ?? piece, end: piece.end };
  }
}
