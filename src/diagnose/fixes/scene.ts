import { textBetween, type Source } from '../../io/source';
import type { Problem } from '../../parser/problems';
import type { Fix } from './fix';
import type { Habits } from './habits';
import { TagsAround } from './tags-around';

/** How far a fixer sees on each side of a fault, at least. */
export const REACH = 0x8000;
/** A stretch starts and ends at a multiple of this, so faults close together have the same one. */
const GRID = 0x2000;

/** A stretch of a document. */
export interface Stretch {
  readonly text: string;
  /** Where in the document it starts. */
  readonly base: number;
  /** Nothing follows it. */
  readonly isLast: boolean;
  readonly tags: TagsAround;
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
  /** The entities that it may refer to. */
  readonly entities: readonly string[];
  readonly habits: () => Promise<Habits>;
}

/** Gives the readings of a fault, the likeliest first. Only that one can be safe. */
export type Fixer = (scene: Scene) => Fix[] | Promise<Fix[]>;

/** Reads the surroundings of places. Those that lie close together share one read. */
export class Surroundings {
  private held: Omit<Stretch, 'tags'> = { text: '', base: 0, isLast: false };
  private last: { readonly end: number; readonly stretch: Stretch } | undefined;

  constructor(private readonly source: Source) {}

  async of(from: number, to: number): Promise<Stretch> {
    const start = Math.max(0, Math.floor(from / GRID) * GRID - REACH);
    const end = Math.ceil(to / GRID) * GRID + REACH;
    if (this.last?.end !== end || this.last.stretch.base !== start)
      this.last = { end, stretch: await this.read(start, end) };
    return this.last.stretch;
  }

  private async read(start: number, end: number): Promise<Stretch> {
    let { held } = this;
    if (start < held.base || (end > held.base + held.text.length && !held.isLast)) {
      const text = await textBetween(this.source, start, end + 2 * REACH);
      held = this.held = { text, base: start, isLast: start + text.length < end + 2 * REACH };
    }
    const text = held.text.slice(start - held.base, end - held.base);
    const isLast = held.isLast && end >= held.base + held.text.length;
    return { text, base: start, isLast, tags: new TagsAround(text) };
  }
}
