import { textBetween, type Source } from '../io/source';
import type { Problem } from '../parser/problems';
import type { Fix } from './fix';
import type { Habits } from './habits';

/** How far a fixer sees on each side of a fault. */
export const REACH = 0x8000;

/** A stretch of a document. */
export interface Stretch {
  readonly text: string;
  /** Where in the document it starts. */
  readonly base: number;
  /** Nothing follows it. */
  readonly isLast: boolean;
}

/** A fault and its surroundings. Indexes, also those of the edits that a fixer gives, count in `text`. */
export interface Scene extends Stretch {
  readonly problem: Problem;
  readonly from: number;
  readonly to: number;
  /** The characters at fault. */
  readonly written: string;
  /** The start of the document. */
  readonly prolog: string;
  readonly habits: () => Promise<Habits>;
}

/** Gives the readings of a fault, the likeliest first. Only that one can be safe. */
export type Fixer = (scene: Scene) => Fix[] | Promise<Fix[]>;

/** Reads the surroundings of places. Those that lie close together share one read. */
export class Surroundings {
  private held: Stretch = { text: '', base: 0, isLast: false };

  constructor(private readonly source: Source) {}

  async of(from: number, to: number): Promise<Stretch> {
    const start = Math.max(0, from - REACH);
    const end = to + REACH;
    let { held } = this;
    if (start < held.base || (end > held.base + held.text.length && !held.isLast)) {
      const text = await textBetween(this.source, start, end + 2 * REACH);
      held = this.held = { text, base: start, isLast: start + text.length < end + 2 * REACH };
    }
    const isLast = held.isLast && end >= held.base + held.text.length;
    return { text: held.text.slice(start - held.base, end - held.base), base: start, isLast };
  }
}
