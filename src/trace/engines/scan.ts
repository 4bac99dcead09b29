import { Driver, listenersOf } from '../../parser/sax2/driver';
import type { Handler } from '../../parser/sax2/handlers';
import type { Problem } from '../../parser/base/problems';
import { resume, save, type Checkpoint } from '../../parser/scanner/checkpoint';
import type { ParserOptions } from '../../parser/scanner/options';
import { Scanner } from '../../parser/scanner/scanner';
import { Token } from '../../parser/scanner/token';
import type { Source } from '../../io/source';

/** Entities can give any number of tokens without new input, so work also pauses by count. */
const TOKENS_IN_A_BATCH = 4096;

/** A scanner that reads a source, from its start or from a checkpoint. */
export class Scan {
  readonly scanner: Scanner;
  /** How much text the scanner has been given. */
  offset: number;

  constructor(
    private readonly source: Source,
    options: ParserOptions,
    from: Checkpoint = save(new Scanner(options)),
  ) {
    this.scanner = resume(from, options);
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

  /**
   * Passes each token to `visit`, until that returns true or the document ends. It yields after each
   * batch, so that a caller can hand on what it has gathered.
   */
  async *batches(visit: (token: Token) => boolean | void): AsyncGenerator<void> {
    for (let token; token !== Token.EndDocument;) {
      if (token === Token.Starved) await this.feed();
      token = this.batch(visit);
      yield;
    }
  }

  /** The same, waiting for `pause` after each batch. */
  async each(visit: (token: Token) => boolean | void, pause?: () => Promise<void>): Promise<void> {
    for await (const _ of this.batches(visit)) await pause?.();
  }

  private batch(visit: (token: Token) => boolean | void): Token {
    const { scanner } = this;
    for (let count = 0; count < TOKENS_IN_A_BATCH; count++) {
      const token = scanner.step();
      if (token === Token.Starved) return token;
      if (visit(token) === true || token === Token.EndDocument) return Token.EndDocument;
    }
    return Token.Skipped;
  }

  /** Reads the rest of the document for its problems alone. */
  check(onProblem: (problem: Problem) => void, pause: () => Promise<void>): Promise<void> {
    const { scanner } = this;
    const skimmed = { tags: 0, texts: 0, blanks: 0 };
    return this.each(() => {
      for (const problem of scanner.problems) onProblem(problem);
      scanner.skim(TOKENS_IN_A_BATCH, Infinity, skimmed);
    }, pause);
  }

  /** Gives the rest of the document to a SAX2 handler, going on after errors. */
  drive(
    handler: Handler,
    pause: () => Promise<void>,
    onProblem: (problem: Problem) => void = () => {},
  ): Promise<void> {
    const driver = new Driver(this.scanner, listenersOf(handler, onProblem));
    return this.each((token) => driver.deliver(token), pause);
  }
}
