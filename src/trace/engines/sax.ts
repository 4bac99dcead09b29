import type { Pace } from '../../io/pace';
import type { Source } from '../../io/source';
import { createProblem, type Limits, type Problem } from '../../parser/problems';
import { grouped } from '../../parser/text';
import { KINDS, problemEvent, type TraceEvent } from '../event';
import { RecordedPages, endsTag } from '../recorded';
import type { SaxSettings } from '../sax-settings';
import { MOST_PROBLEMS, type Trace } from '../trace';
import { asSax2 } from './sax-as-sax2';
import { saxEvents } from './sax-stream';

/** `sax` cannot resume from a checkpoint, so its events are all kept, up to this many. */
const MOST_SAX_EVENTS = 1_000_000;

/** The `sax` package as an engine, with its events under their own names or under those of SAX2. */
export class SaxTrace extends RecordedPages implements Trace {
  done = false;
  truncation: string | undefined;
  private readonly batches: AsyncGenerator<TraceEvent[]>;
  private waiting: TraceEvent[] = [];
  private recorded = 0;

  constructor(
    readonly source: Source,
    private readonly names: 'sax' | 'sax2',
    private readonly settings: SaxSettings,
    private readonly limits?: Partial<Limits>,
  ) {
    super();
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
      this.recorded += length;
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

  edited(source: Source): Trace {
    return new SaxTrace(source, this.names, this.settings, this.limits);
  }
}
