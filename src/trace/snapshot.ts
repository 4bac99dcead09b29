import type { Edit } from '../io/edit';
import { Pace } from '../io/pace';
import type { Source } from '../io/source';
import type { ParserOptions } from '../parser';
import type { Problem } from '../parser/problems';
import { BuiltinTrace } from './engines/builtin';
import { SaxTrace } from './engines/sax';
import type { Engine } from './event';
import { Listing } from './listing/listing';
import { STRICT_SAX } from './sax-settings';
import type { Trace } from './trace';
import type { Validity, Verdict } from './verdict';
import type { View } from './views/apis';
import { SAX2_VIEW } from './views/view';

const LONGEST_REST_MS = 750;
const CHARACTERS_PER_MS = 5000;

export type Validate = (snapshot: Snapshot) => Promise<Validity>;

/**
 * One version of a document. Whatever is asked of it is worked out once, for all who ask. Once it
 * is disposed of, unfinished work rejects with `Cancelled`, and finished traces stay readable.
 */
export class Snapshot {
  readonly pace = new Pace();
  /** The result of `validity`, or nothing until it has one. For callers that cannot wait. */
  knownValidity: readonly Problem[] = [];
  /** The same for `verdict`. */
  knownVerdict: Verdict | undefined;
  private isEdited = false;
  private urgent: Promise<unknown> = Promise.resolve();
  private readonly traces = new Map<string, Trace>();
  private readonly runs = new Map<Trace, Promise<Trace>>();
  private readonly kept: {
    problems?: Promise<Problem[]>;
    validity?: Promise<Validity>;
    listing?: Promise<Listing>;
  } = {};

  constructor(
    readonly source: Source,
    readonly engine: Engine,
    readonly options: ParserOptions,
    /** Set where the user has asked for validation. */
    private readonly validator?: Validate,
  ) {}

  /** The trace that a view is made from. It has no pages until `finish` is called. */
  trace(view: View = SAX2_VIEW, engine = this.engine): Trace {
    const key = JSON.stringify(view.api === 'sax' ? view : [engine, view.namespaces]);
    let trace = this.traces.get(key);
    if (!trace) this.traces.set(key, (trace = this.createTrace(view, engine)));
    return trace;
  }

  finish(trace = this.trace()): Promise<Trace> {
    let run = this.runs.get(trace);
    if (!run) this.runs.set(trace, (run = trace.run(this.pace).then(() => trace)));
    return run;
  }

  problems(): Promise<Problem[]> {
    return (this.kept.problems ??= this.finish().then((trace) => trace.problems()));
  }

  /** Nothing if validation is off. It reads the whole document, so it starts only once typing has paused. */
  async verdict(): Promise<Verdict | undefined> {
    return (await this.validate())?.verdict;
  }

  /** The problems to show for the `verdict`. That there are none does not mean "valid". */
  async validity(): Promise<Problem[]> {
    return (await this.validate())?.problems ?? [];
  }

  /** All SAX2 events, counted. */
  listing(): Promise<Listing> {
    return (this.kept.listing ??= this.finish().then(async (trace) => {
      const listing = new Listing(trace, SAX2_VIEW);
      await listing.extend(this.pace);
      return listing;
    }));
  }

  /** Call before a pass over all of an edited document. It waits longer for a longer document. */
  async settle(): Promise<void> {
    if (!this.isEdited) return;
    const length = (await this.finish()).pages.at(-1)?.start.offset ?? 0;
    await this.pace.rest(Math.min(LONGEST_REST_MS, length / CHARACTERS_PER_MS));
  }

  /** Work that calls `giveWay` waits until this has ended. */
  putFirst(work: Promise<unknown>): void {
    this.urgent = work.catch(() => {});
  }

  async giveWay(): Promise<void> {
    await this.urgent;
    await this.pace.breathe();
  }

  /** The next version. It reuses the pages that the edit did not change. */
  edited(source: Source, edit: Edit): Snapshot {
    const next = new Snapshot(source, this.engine, this.options, this.validator);
    next.isEdited = true;
    for (const [key, trace] of this.traces) next.traces.set(key, trace.edited(source, edit));
    return next;
  }

  dispose(): void {
    this.pace.cancel();
  }

  private validate(): Promise<Validity> | undefined {
    const run = async (validator: Validate): Promise<Validity> => {
      await this.settle();
      const validity = await validator(this);
      this.knownValidity = validity.problems;
      this.knownVerdict = validity.verdict;
      return validity;
    };
    return this.validator && (this.kept.validity ??= run(this.validator));
  }

  private createTrace(view: View, engine: Engine): Trace {
    const { source, options } = this;
    if (view.api === 'sax') {
      const { api, ...settings } = view;
      return new SaxTrace(source, api, settings, options);
    }
    return engine === 'sax'
      ? new SaxTrace(source, 'sax2', { ...STRICT_SAX, xmlns: view.namespaces }, options)
      : new BuiltinTrace(source, { ...options, namespaces: view.namespaces });
  }
}
