/** Where the rows of the Events tab come from. */
import type { Pace } from '../../../io/pace';
import type { Problem } from '../../../parser/problems';
import { structureOf } from '../../../shape/structure/kept-structure';
import { parentsByName } from '../../../shape/structure/structure';
import { compareWithConforming } from '../../../trace/listing/compare';
import { effectMarker, pitfallMarker, type Marker } from '../../../trace/listing/pitfalls';
import type { Snapshot } from '../../../trace/snapshot';
import type { Trace } from '../../../trace/trace';
import { ValidatedTrace } from '../../../trace/validated';
import { APIS, hasNamespaces, isCompared, type View } from '../../../trace/views/apis';
import { RECORDED_VIEW, SAX2_VIEW } from '../../../trace/views/view';
import type { KeptRun } from '../../runs/runs';
import { viewOf } from '../options';
import type { Options } from '../protocol';

export interface EventOrigin {
  readonly trace: Trace;
  readonly view: View;
  /** Resolves when the trace has all its pages. */
  readonly finished: Promise<unknown>;
  readonly mark: Marker;
  readonly remark?: string;
}

/** The parents of each element name. One pitfall needs them, and they need the whole document. */
export class KnownParents {
  private byName = new Map<string, string[]>();

  readonly of = (name: string): string[] => this.byName.get(name) ?? [];

  /** Returns whether they have changed. */
  async learn(snapshot: Snapshot, pace: Pace): Promise<boolean> {
    const before = this.byName;
    const parents = parentsByName(await structureOf(snapshot));
    await pace.breathe();
    this.byName = parents;
    return JSON.stringify([...parents]) !== JSON.stringify([...before]);
  }
}

export const originOfRun = ({ trace }: KeptRun): EventOrigin => ({
  trace,
  view: RECORDED_VIEW,
  finished: Promise.resolve(),
  mark: effectMarker,
});

/** The events of the view that the options choose, with the `validity` errors among them. */
export async function originOfView(
  snapshot: Snapshot,
  options: Options,
  { parents, validity }: { parents: KnownParents; validity: readonly Problem[] },
  pace: Pace,
): Promise<EventOrigin> {
  const view = viewOf(options);
  const trace = snapshot.trace(view);
  const finished = snapshot.finish(trace);
  // The listing reports this failure, but it may be cancelled before it gets to that.
  finished.catch(() => {});
  if (isCompared({ api: view.api, compare: options.compare })) {
    const conforming = snapshot.trace({ ...SAX2_VIEW, namespaces: hasNamespaces(view) }, 'builtin');
    const { mark, summary } = await compareWithConforming(
      await finished,
      await snapshot.finish(conforming),
      pace,
    );
    return { trace, view, finished, mark, remark: summary };
  }
  if (options.onlyMarked) await parents.learn(snapshot, pace);
  const isInvalid = APIS[view.api].validates && validity.length > 0;
  return {
    trace: isInvalid ? new ValidatedTrace(await finished, validity) : trace,
    view,
    finished,
    mark: pitfallMarker(view, parents.of),
  };
}
