import { isText, type TraceEvent } from '../event';

/** A summary of the text events between two tags. */
export interface TextRun {
  readonly pieces: number;
  readonly isBlank: boolean;
  /** The tag that ends it. */
  readonly before?: TraceEvent['tag'];
  /** Its end has not been read yet. */
  readonly isUnfinished?: boolean;
}

/** The runs that the ends of a page cut through, each as a whole. */
export interface CutRuns {
  readonly atStart?: TextRun;
  readonly atEnd?: TextRun;
}

/** The text before a page's first tag and after its last. Without tags, each is all of its text. */
export interface Edges {
  readonly head: TextRun;
  readonly tail: TextRun;
}

/** Summarizes events that include no tag. */
export function runOf(events: readonly TraceEvent[], before?: TraceEvent['tag']): TextRun {
  const texts = events.filter(isText);
  return { pieces: texts.length, isBlank: texts.every(({ kind }) => kind === 'blank'), before };
}

export function joinRuns(first: TextRun, second: TextRun): TextRun {
  return {
    pieces: first.pieces + second.pieces,
    isBlank: first.isBlank && second.isBlank,
    before: second.before,
  };
}

export function edgesOf(events: readonly TraceEvent[]): Edges {
  const first = events.findIndex(({ tag }) => tag);
  const tail = runOf(events.slice(events.findLastIndex(({ tag }) => tag) + 1));
  return { head: first < 0 ? tail : runOf(events.slice(0, first), events[first].tag), tail };
}
