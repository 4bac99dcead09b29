import { isText, type TraceEvent } from '../event';

/** Longer runs come in several events, because a string cannot grow without end. */
const LONGEST_RUN = 0x4000000;

/** Joins runs of text into one event each. */
export class TextMerger {
  private run: TraceEvent | undefined;

  /** Events for which `isDropped` holds neither end a run nor come out. */
  constructor(private readonly isDropped: (event: TraceEvent) => boolean) {}

  merge(events: readonly TraceEvent[], last: boolean): TraceEvent[] {
    const merged: TraceEvent[] = [];
    const flush = () => {
      if (this.run) merged.push(this.run);
      this.run = undefined;
    };
    for (const event of events) {
      if (isText(event)) {
        if ((this.run?.args.text?.length ?? 0) > LONGEST_RUN) flush();
        this.run = this.run ? join(this.run, event) : event;
      } else if (!this.isDropped(event)) {
        flush();
        merged.push(event);
      }
    }
    if (last) flush();
    return merged;
  }
}

export function join(first: TraceEvent, second: TraceEvent): TraceEvent {
  return {
    ...first,
    event: first.event === second.event ? first.event : 'characters',
    kind: first.kind === 'text' || second.kind === 'text' ? 'text' : 'blank',
    args: { text: (first.args.text ?? '') + (second.args.text ?? '') },
    end: second.end,
  };
}
