import type { Pace } from '../../io/pace';
import type { Source } from '../../io/source';
import { DOCUMENT } from '../../parser/engine';
import { createProblem, type Limits, type Problem } from '../../parser/problems';
import { ORIGIN, grouped } from '../../parser/text';
import { KINDS, isError, problemEvent, type TraceEvent } from '../event';
import type { SaxSettings } from '../sax-settings';
import { MOST_PROBLEMS, type Page, type Trace } from '../trace';
import { asSax2 } from './sax-as-sax2';
import { saxEvents } from './sax-stream';

/** `sax` cannot resume from a checkpoint, so its events are all kept, up to this many. */
const MOST_SAX_EVENTS = 1_000_000;

interface RecordedPage extends Page {
  readonly events: readonly TraceEvent[];
}

/** A tag's event, or the end of a namespace, which follows an end tag and belongs on its page. */
const endsTag = ({ tag, event }: TraceEvent): boolean =>
  tag !== undefined || event === 'closenamespace' || event === 'endPrefixMapping';

/** The `sax` package as an engine, with its events under their own names or under those of SAX2. */
export class SaxTrace implements Trace {
  readonly pages: RecordedPage[] = [];
  done = false;
  truncation: string | undefined;
  private readonly batches: AsyncGenerator<TraceEvent[]>;
  private waiting: TraceEvent[] = [];
  private open = DOCUMENT;
  private recorded = 0;

  constructor(
    readonly source: Source,
    private readonly names: 'sax' | 'sax2',
    private readonly settings: SaxSettings,
    private readonly limits?: Partial<Limits>,
  ) {
    const batches = saxEvents(source, settings, limits);
    this.batches = names === 'sax' ? batches : asSax2(batches);
  }

  async run(pace: Pace): Promise<void> {
    while (!this.done) {
      await pace.breathe();
      const batch = await this.batches.next();
      if (!batch.done) this.waiting = this.waiting.concat(batch.value);
      const full = this.recorded + this.waiting.length > MOST_SAX_EVENTS;
      if (full) this.waiting.push(this.tooLarge());
      this.done = batch.done === true || full;
      // A page ends after a tag, so that runs of text stay whole.
      const length = this.done ? this.waiting.length : this.waiting.findLastIndex(endsTag) + 1;
      if (length > 0) this.addPage(this.waiting.splice(0, length));
    }
  }

  private tooLarge(): TraceEvent {
    const { end } = this.waiting[this.waiting.length - 1];
    this.truncation = `The trace stops here: sax is traced up to ${grouped(MOST_SAX_EVENTS)} events. The built-in engine has no such limit.`;
    return problemEvent(
      createProblem('too-large', { start: end, end }, this.truncation),
      this.open,
    );
  }

  private addPage(events: TraceEvent[]): void {
    const { open } = this;
    const counts = KINDS.map(() => 0);
    let lowestDepth = open.depth;
    for (const { kind, tag, element } of events) {
      counts[KINDS.indexOf(kind)]++;
      if (tag) this.open = tag === 'open' ? element : element.parent;
      lowestDepth = Math.min(lowestDepth, this.open.depth);
    }
    const start = this.pages.at(-1)?.events.at(-1)?.end ?? ORIGIN;
    this.pages.push({
      start,
      open,
      lowestDepth,
      counts,
      errors: events.filter(isError).length,
      endsAtTag: endsTag(events[events.length - 1]),
      events,
    });
    this.recorded += events.length;
  }

  events(page: number): Promise<readonly TraceEvent[]> {
    return Promise.resolve(this.pages[page].events);
  }

  /** `sax` repeats some errors for each character. Such a run is one problem. */
  problems(): Promise<Problem[]> {
    const found: Problem[] = [];
    for (const { events, counts } of this.pages) {
      if (counts[KINDS.indexOf('problem')] === 0 || found.length > MOST_PROBLEMS) continue;
      for (const { problem } of events) {
        const last = found.at(-1);
        if (!problem) continue;
        if (last?.message !== problem.message || problem.start.offset > last.end.offset + 1)
          found.push(problem);
        else found[found.length - 1] = { ...last, end: problem.end };
      }
    }
    return Promise.resolve(found.slice(0, MOST_PROBLEMS));
  }

  mayContain(): Promise<boolean> {
    return Promise.resolve(true);
  }

  edited(source: Source): Trace {
    return new SaxTrace(source, this.names, this.settings, this.limits);
  }
}
