import type { Edit } from '../io/edit';
import type { Pace } from '../io/pace';
import type { Source } from '../io/source';
import { lastAtMost } from '../parser/bisect';
import type { OpenElement } from '../parser/engine';
import type { Problem } from '../parser/problems';
import type { Position } from '../parser/text';
import type { TraceEvent } from './event';

/** VS Code shows no more for one file. */
export const MOST_PROBLEMS = 1000;

/** What is known about a run of a few thousand events without reading them. */
export interface Page {
  readonly start: Position;
  /** The element that is open at its start. */
  readonly open: OpenElement;
  /** The fewest elements that are open at any point in it. */
  readonly lowestDepth: number;
  /** By index in `KINDS`. The array keeps its identity for as long as the events stay the same. */
  readonly counts: readonly number[];
  readonly errors: number;
  /** How many of those are about validity, and so stop no parser. */
  readonly invalid?: number;
  /** Otherwise a run of text may go on on the next page. */
  readonly endsAtTag: boolean;
}

/** One version of a document as pages of events. Both engines implement it. */
export interface Trace {
  readonly source: Source;
  /** Grows while `run` works. */
  readonly pages: readonly Page[];
  readonly done: boolean;
  /** Why the trace ends before the document does, if it had to. */
  readonly truncation?: string;
  /** Reads on to the end. After a cancellation it can be called again, but never twice at once. */
  run(pace: Pace): Promise<void>;
  events(page: number): Promise<readonly TraceEvent[]>;
  /** The first MOST_PROBLEMS, in the order in which a parser meets them. */
  problems(): Promise<Problem[]>;
  /** False only if no name or value on the page contains `lowerCase`. Cheaper than `events`. */
  mayContain(page: number, lowerCase: string): Promise<boolean>;
  /** The trace of the next version, which reuses the unchanged pages. Call its `run` next. */
  edited(source: Source, edit: Edit): Trace;
}

/** The page on which the text at `offset` is read. */
export function pageAt({ pages }: Trace, offset: number): number {
  return lastAtMost(pages.length, (index) => pages[index].start.offset, offset);
}

/**
 * The index of the event that the character at `offset` belongs to, or else of the last before it.
 * Where events share a range, as a tag and its namespaces do, it is the one that says most.
 */
export function indexAt(events: readonly TraceEvent[], offset: number): number {
  let best = 0;
  events.forEach((event, index) => {
    if (!event.problem && event.start.offset <= offset && fitsBetter(event, events[best], offset))
      best = index;
  });
  return best;
}

function fitsBetter(event: TraceEvent, leader: TraceEvent, offset: number): boolean {
  if (leader.problem) return true;
  const covers = event.end.offset > offset;
  if (covers !== leader.end.offset > offset) return covers;
  return event.start.offset > leader.start.offset || importance(event) > importance(leader);
}

function importance({ tag, kind }: TraceEvent): number {
  if (tag) return tag === 'open' ? 3 : 2;
  return kind === 'namespace' ? 0 : 1;
}

export function countErrors({ pages }: Trace): number {
  return pages.reduce((sum, { errors }) => sum + errors, 0);
}

/** How far the pass has got, from 0 to 1. */
export function progressOf({ done, pages, source }: Trace): number {
  return done ? 1 : source.fractionAt(pages.at(-1)?.start.offset ?? 0);
}
