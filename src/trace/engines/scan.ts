import type { Source } from '../../io/source';
import type { ParserOptions } from '../../parser';
import {
  Scanner,
  Token,
  nothingSkimmed,
  resume,
  save,
  type Checkpoint,
  type SkimListener,
} from '../../parser/engine';

/** Entities can give any number of tokens without new input, so work also pauses by count. */
const TOKENS_IN_A_BATCH = 4096;
/** Recovery looks ahead, so a token with a problem can take as long as hundreds of others. */
export const FAULTS_IN_A_BATCH = 32;

/** A scanner that reads a source, from its start or from a checkpoint. The index and the pass share it. */
export class Scan {
  readonly scanner: Scanner;
  /** How much text the scanner has been given. */
  offset: number;
  private readonly skimmed = nothingSkimmed();

  constructor(
    private readonly source: Source,
    options: ParserOptions,
    from: Checkpoint = save(new Scanner(options)),
  ) {
    this.scanner = resume(from, options);
    this.scanner.pauses = true;
    this.offset = from.position.offset;
  }

  /** Call when the scanner is starved. */
  async feed(): Promise<void> {
    const piece = await this.source.read(this.offset);
    this.offset += piece.length;
    this.scanner.decoding = this.source.decoding;
    if (piece === '') this.scanner.close();
    else this.scanner.write(piece);
  }

  /** Passes over the ordinary tokens that come next, as far as text has been fed. */
  skim(listener?: SkimListener): void {
    this.scanner.skim(TOKENS_IN_A_BATCH, Infinity, this.skimmed, listener);
  }

  /**
   * Passes each token to `visit`, until that returns true or the document ends. After each batch it
   * yields the offset that has been read, so that a caller can hand on what it has gathered.
   */
  async *batches(visit: (token: Token) => boolean | void): AsyncGenerator<number> {
    for (let token; token !== Token.EndDocument;) {
      if (token === Token.Starved) await this.feed();
      token = this.batch(visit);
      yield this.offset;
    }
  }

  private batch(visit: (token: Token) => boolean | void): Token {
    const { scanner } = this;
    for (
      let count = 0, faults = 0;
      count < TOKENS_IN_A_BATCH && faults < FAULTS_IN_A_BATCH;
      count++
    ) {
      const token = scanner.step();
      if (token === Token.Starved || token === Token.Paused) return token;
      if (scanner.problems.length > 0) faults++;
      if (visit(token) === true || token === Token.EndDocument) return Token.EndDocument;
    }
    return Token.Skipped;
  }
}
