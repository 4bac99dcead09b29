/** Validation is a pass of its own. Its problems join the events afterwards, as SAX2's `error`. */
import type { Problem } from '../parser/problems';
import { KINDS, problemEvent, type TraceEvent } from './event';
import { MOST_PROBLEMS, pageAt, type Page, type Trace } from './trace';

const PROBLEM = KINDS.indexOf('problem');

/** The events with all the problems, each before the event whose characters it is about. */
export function withValidity(
  events: readonly TraceEvent[],
  problems: readonly Problem[],
): readonly TraceEvent[] {
  if (problems.length === 0 || events.length === 0) return events;
  const waiting = problems.toSorted((a, b) => b.start.offset - a.start.offset);
  const joined: TraceEvent[] = [];
  const addBefore = (offset: number, { element }: Pick<TraceEvent, 'element'>): void => {
    while (waiting.length > 0 && waiting[waiting.length - 1].start.offset < offset)
      joined.push(problemEvent(waiting.splice(-1)[0], element));
  };
  for (const event of events) {
    const opens = event.tag === 'open' || event.event === 'startPrefixMapping';
    const isLast = event.kind === 'document' && /^end/i.test(event.event);
    addBefore(isLast ? Infinity : event.end.offset, {
      element: opens ? event.element.parent : event.element,
    });
    joined.push(event);
  }
  const { tag, element } = events[events.length - 1];
  addBefore(Infinity, { element: tag === 'close' ? element.parent : element });
  return joined;
}

/** A finished trace, with validity problems among its events. */
export class ValidatedTrace implements Trace {
  readonly done = true;
  readonly source: Trace['source'];
  readonly truncation: string | undefined;
  readonly pages: readonly Page[];
  private readonly byPage = new Map<number, Problem[]>();
  /** Views tell events apart by identity, so a page keeps its own for as long as the trace does. */
  private readonly joined = new WeakMap<object, readonly TraceEvent[]>();

  constructor(
    private readonly trace: Trace,
    private readonly validity: readonly Problem[],
  ) {
    this.source = trace.source;
    this.truncation = trace.truncation;
    for (const problem of validity) {
      const page = pageAt(trace, problem.start.offset);
      this.byPage.set(page, [...(this.byPage.get(page) ?? []), problem]);
    }
    this.pages = trace.pages.map((page, index) => {
      const added = this.byPage.get(index);
      if (!added) return page;
      const counts = page.counts.with(PROBLEM, page.counts[PROBLEM] + added.length);
      const invalid = added.filter(({ severity }) => severity === 'error').length;
      return { ...page, counts, errors: page.errors + invalid, invalid };
    });
  }

  run(): Promise<void> {
    return Promise.resolve();
  }

  async events(page: number): Promise<readonly TraceEvent[]> {
    const events = await this.trace.events(page);
    const joined = this.joined.get(events) ?? withValidity(events, this.byPage.get(page) ?? []);
    this.joined.set(events, joined);
    return joined;
  }

  async problems(): Promise<Problem[]> {
    return [...(await this.trace.problems()), ...this.validity].slice(0, MOST_PROBLEMS);
  }

  async mayContain(page: number, lowerCase: string): Promise<boolean> {
    return this.byPage.has(page) || this.trace.mayContain(page, lowerCase);
  }

  /** The next version has yet to be validated. */
  edited(...change: Parameters<Trace['edited']>): Trace {
    return this.trace.edited(...change);
  }
}
