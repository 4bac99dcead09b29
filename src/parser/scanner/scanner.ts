import { LimitPassed } from '../base/limits';
import { createProblem, type Problem } from '../base/problems';
import { explain } from '../causes/explain';
import { resumeDoctype } from '../dtd/doctype';
import { cdataContent } from '../grammar/cdata';
import { content, outside, startDocument, stop } from '../grammar/document';
import { closeImplied } from '../grammar/end-tag';
import { skim, type SkimListener, type Skimmed } from '../grammar/skim';
import { STARVED } from './input';
import { State } from './state';
import { Mode, Token } from './token';

/** More than any production looks past the end of a token. */
const LOOKAHEAD_MARGIN = 0x20000;

/**
 * Turns text into tokens, one for each `step`. It checks everything and always goes on: a fault is
 * left in `problems`, and tags stay balanced. The tokens do not depend on how the text is chunked.
 */
export class Scanner extends State {
  private starved = true;
  private readonly mostPending = this.limits.maxMarkupLength + LOOKAHEAD_MARGIN;

  step(): Token {
    if (this.problems.length > 0 && !this.unfinished) this.problems = [];
    if (this.reference !== undefined && this.frames.length === 0) {
      this.reference = undefined;
      this.referenceFailed = false;
    }
    for (;;) {
      if (this.starved && this.frames.length === 0) {
        const endless = this.mode === Mode.Cdata ? 0 : this.endlessLength();
        if (endless >= this.mostPending) return this.refuse(new LimitPassed('maxMarkupLength'));
        if (endless > 0 || !this.refill(this.mostPending)) return Token.Starved;
        this.names.trim();
        this.starved = false;
      }
      if (!this.unfinished) this.beginToken();
      try {
        return this.mode === Mode.Content ? content(this) : this.otherToken();
      } catch (thrown) {
        if (thrown !== STARVED && !(thrown instanceof LimitPassed)) throw thrown;
        this.rollBack();
        if (thrown instanceof LimitPassed) return this.refuse(thrown);
        const pending = this.length - this.pos;
        if (pending >= this.mostPending && this.mode !== Mode.Cdata) {
          return this.refuse(new LimitPassed('maxMarkupLength'));
        }
        this.starved = true;
      }
    }
  }

  /** Passes over ordinary tokens without giving them, if it stands before any. See `skim`. */
  skim(most: number, until: number, skimmed: Skimmed, listener?: SkimListener): void {
    if (this.facts.conflict || this.facts.heldText) return;
    if (this.mode === Mode.Content && !this.starved && !this.reference)
      skim(this, most, until, skimmed, listener);
  }

  override report(problem: Problem, inEntity = this.frames.at(-1)?.entity): Problem {
    if (inEntity || problem.severity !== 'error' || this.isSaturated)
      return super.report(problem, inEntity);
    const explained = explain(this, problem);
    if (explained) super.report(explained);
    // The caller may add a detail, which suits only the error that it found.
    return problem;
  }

  private otherToken(): Token {
    switch (this.mode) {
      case Mode.Closing:
        return closeImplied(this);
      case Mode.Cdata:
        return cdataContent(this);
      case Mode.Outside:
        return this.unfinished ? resumeDoctype(this, this.unfinished) : outside(this);
      case Mode.Start:
        return startDocument(this);
      default:
        return stop(this);
    }
  }

  private refuse({ limit }: LimitPassed): Token {
    const range = this.range(this.start, this.start + 1);
    this.problems = [createProblem('limit', range, limit, this.limits[limit])];
    const token = this.mode === Mode.Start ? Token.StartDocument : Token.Skipped;
    this.mode = Mode.Stopping;
    this.starved = false;
    return token;
  }
}
