import { isText, type TraceEvent } from '../event';

/** Longer runs come in several events, because a string cannot grow without end. */
export const LONGEST_RUN = 0x4000000;

/** Joins the `characters` callbacks of each run of text into one. */
export class TextMerger {
  /** The first event of the run that is being joined. */
  first: TraceEvent | undefined;
  private run: TraceEvent | undefined;

  merge(events: readonly TraceEvent[], last: boolean): TraceEvent[] {
    const merged: TraceEvent[] = [];
    const flush = () => {
      if (this.run) merged.push(this.run);
      this.run = this.first = undefined;
    };
    for (const event of events) {
      if (isText(event)) {
        if ((this.run?.args.text?.length ?? 0) > LONGEST_RUN) flush();
        this.first ??= event;
        this.run = this.run ? join(this.run, event) : event;
      } else if (!isTextBoundary(event)) {
        flush();
        merged.push(event);
      }
    }
    if (last) flush();
    return merged;
  }
}

/** A marker inside a run of text. A merged run covers the text on both sides, so it is left out. */
function isTextBoundary({ kind, event, depth }: TraceEvent): boolean {
  return kind === 'cdata' || (kind === 'entity' && event !== 'skippedEntity' && depth > 0);
}

function join(first: TraceEvent, second: TraceEvent): TraceEvent {
  return {
    ...first,
    event: first.event === second.event ? first.event : 'characters',
    kind: first.kind === 'text' || second.kind === 'text' ? 'text' : 'blank',
    args: { text: (first.args.text ?? '') + (second.args.text ?? '') },
    end: second.end,
  };
}
