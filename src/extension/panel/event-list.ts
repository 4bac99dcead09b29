import { moveStart, type Edit } from '../../io/edit';
import { Pace, endsWithin, unlessCancelled } from '../../io/pace';
import type { EventsStatus, Options, Place } from '../../panel/protocol';
import { isSameElement, type ElementKey, type OpenElement } from '../../parser/engine';
import type { Problem } from '../../parser/problems';
import { structureOf } from '../../shape/structure/kept-structure';
import { parentsByName } from '../../shape/structure/structure';
import type { TraceEvent } from '../../trace/event';
import { compareWithConforming } from '../../trace/listing/compare';
import { Focus, type PathFilter } from '../../trace/listing/filter';
import { Listing, type Entry } from '../../trace/listing/listing';
import { effectMarker, pitfallMarker, type Marker } from '../../trace/listing/pitfalls';
import { countErrors, type Trace } from '../../trace/trace';
import { ValidatedTrace } from '../../trace/validated';
import { APIS, hasNamespaces, isCompared, type View } from '../../trace/views/apis';
import { RECORDED_VIEW, SAX2_VIEW } from '../../trace/views/view';
import type { KeptRun } from '../../workspace/runs/runs';
import { bookmarkOf, moveBookmark, rowOfBookmark, type Bookmark } from './bookmark';
import { filterOf, viewOf } from './options';
import type { Subject } from './subject';

/** How long the old rows stay while new ones are counted, and how often a count is passed on. */
const PATIENCE_MS = 250;
const FIRST_ROWS_MS = 30;
const TICK_MS = 120;

/** Counted across lists, so that the webview never takes one list's rows for another's. */
let revisions = 0;

interface Origin {
  readonly trace: Trace;
  readonly view: View;
  readonly finished: Promise<unknown>;
  readonly mark: Marker;
  readonly remark?: string;
}

export interface ListOwner {
  readonly options: Options;
  /** The run whose callbacks are listed in place of a view's events. */
  readonly run: KeptRun | undefined;
  /** Sends the status to the webview. */
  publish(place?: Place): void;
  /** The user has selected a row. */
  selected?(event: TraceEvent): void;
  failed(error: unknown): void;
}

/** The rows of the Events tab. It lists them anew after each change, and keeps the user's place. */
export class EventList {
  /** What the webview shows. It may lag behind the document while its successor is counted. */
  listing: Listing | undefined;
  /** Resolves when the latest listing has been counted to its end. */
  counted: Promise<Listing | undefined> = Promise.resolve(undefined);
  pace = new Pace();

  private revision = 0;
  private isCurrent = false;
  private remark: string | undefined;
  private parents = new Map<string, string[]>();
  private listedValidity: readonly Problem[] = [];
  private folds: readonly ElementKey[] = [];
  private scope: (ElementKey & { readonly name: string }) | undefined;
  private path: (PathFilter & { readonly name: string }) | undefined;
  private top: Bookmark | undefined;
  private selected: Bookmark | undefined;
  /** The webview has yet to be told where the bookmarks are. */
  private pending: { reveal: boolean; scroll: boolean } | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly owner: ListOwner,
  ) {}

  /** The rows of a run are no longer linked to a text that has been edited since. */
  get editor(): Subject['editor'] {
    return this.owner.run?.outdatedBy === 'document' ? undefined : this.subject.editor;
  }

  get status(): EventsStatus {
    const { listing, revision, scope, path, remark } = this;
    return {
      revision,
      rows: listing?.rowCount ?? 0,
      events: listing?.eventCount ?? 0,
      errors: listing ? countErrors(listing.trace) : 0,
      progress: !this.isCurrent ? 0 : listing?.done ? undefined : listing?.progress,
      scope: scope?.name,
      path: path?.name,
      remark,
    };
  }

  /** Lists the rows again after an edit, and keeps the same ones in view. */
  edited(edit: Edit | undefined): void {
    if (edit) {
      const move = <Key extends ElementKey>(key: Key) => ({
        ...key,
        start: moveStart(key.start, edit),
      });
      const stays = ({ start }: ElementKey) => start.offset >= 0;
      this.folds = this.folds.map(move).filter(stays);
      this.scope = this.scope && [move(this.scope)].find(stays);
      this.top &&= moveBookmark(this.top, edit);
      this.selected &&= moveBookmark(this.selected, edit);
    }
    this.relist(false);
  }

  /** Lists the rows again for other options. The selected row stays in view if it stays. */
  refiltered(): void {
    this.top = undefined;
    this.relist(true);
  }

  runChanged(): void {
    this.subject.editor?.highlight(undefined, false);
    this.relist(false);
  }

  setFolded(element: ElementKey, folded: boolean): void {
    const others = this.folds.filter((fold) => !isSameElement(fold, element));
    this.folds = folded ? [...others, { start: element.start, depth: element.depth }] : others;
    this.relist(false);
  }

  limitTo(element: OpenElement | undefined): void {
    this.scope = element && {
      start: element.start,
      depth: element.depth,
      name: element.name.qName,
    };
    this.refiltered();
  }

  limitToPath(path: EventList['path']): void {
    this.path = path;
    this.refiltered();
  }

  /** Lifts the folds, the scope and the path. */
  showAll(): void {
    this.folds = [];
    this.scope = this.path = undefined;
    this.refiltered();
  }

  showOffset(offset: number): void {
    if (this.owner.run?.outdatedBy === 'document') return;
    // The cursor has only been put at the row that is selected.
    this.selected = this.selected?.offset === offset ? this.selected : { offset };
    this.restorePlace();
  }

  showEvent(event: TraceEvent): void {
    this.selected = bookmarkOf(event);
    this.restorePlace();
  }

  /** Shows the selected row. With `scroll`, the row at the top is put back first. */
  restorePlace(scroll = false): void {
    this.pending = { reveal: true, scroll: scroll || this.pending?.scroll === true };
    this.settle().catch((error: unknown) => this.owner.failed(error));
  }

  async entry(row: number): Promise<Entry | undefined> {
    return row < 0 ? undefined : (await this.listing?.slice(row, 1))?.at(0);
  }

  /** The user has selected a row. With `reveal`, the webview does not know of it yet. */
  async select(row: number, reveal = false): Promise<void> {
    const entry = await this.entry(row);
    if (!entry) return;
    this.selected = bookmarkOf(entry.event);
    this.pending = undefined;
    this.editor?.highlight(entry.event, true);
    if (this.owner.run?.outdatedBy !== 'document') this.owner.selected?.(entry.event);
    if (reveal) this.owner.publish({ selected: row, reveal });
  }

  async scrolled(top: number): Promise<void> {
    const entry = top > 0 ? await this.entry(top) : undefined;
    if (this.isCurrent) this.top = entry && bookmarkOf(entry.event);
  }

  /** The number of the selected event, or 0. */
  async selectedNumber(): Promise<number> {
    const { listing, selected } = this;
    if (!listing || !selected) return 0;
    return (await this.entry(await rowOfBookmark(listing, selected)))?.number ?? 0;
  }

  private relist(reveal: boolean): void {
    this.pace.cancel();
    this.isCurrent = false;
    this.pending = { reveal: reveal || this.pending?.reveal === true, scroll: true };
    const pace = (this.pace = new Pace());
    this.counted = unlessCancelled(this.list(pace));
    const failed = (error: unknown) => this.owner.failed(error);
    this.counted.then(
      () =>
        unlessCancelled(Promise.all([this.learnParents(pace), this.learnValidity(pace)])).catch(
          failed,
        ),
      failed,
    );
  }

  /** What is to be listed: a run's callbacks, or the events of the view that the options choose. */
  private async origin(pace: Pace): Promise<Origin> {
    const { snapshot } = this.subject;
    const { options, run } = this.owner;
    this.listedValidity = snapshot.knownValidity;
    if (run)
      return {
        trace: run.trace,
        view: RECORDED_VIEW,
        finished: Promise.resolve(),
        mark: effectMarker,
      };

    const view = viewOf(options);
    const trace = snapshot.trace(view);
    const finished = snapshot.finish(trace);
    finished.catch(() => {}); // Its failure comes out of `follow`, unless this is cancelled first.
    if (isCompared({ api: view.api, compare: options.compare })) {
      const conforming = snapshot.trace(
        { ...SAX2_VIEW, namespaces: hasNamespaces(view) },
        'builtin',
      );
      const { mark, summary } = await compareWithConforming(
        await finished,
        await snapshot.finish(conforming),
        pace,
      );
      return { trace, view, finished, mark, remark: summary };
    }
    if (options.onlyMarked) this.parents = parentsByName(await structureOf(snapshot));
    const invalid = APIS[view.api].validates ? this.listedValidity : [];
    return {
      trace: invalid.length > 0 ? new ValidatedTrace(await finished, invalid) : trace,
      view,
      finished,
      mark: pitfallMarker(view, (name) => this.parents.get(name) ?? []),
    };
  }

  private async list(pace: Pace): Promise<Listing> {
    const { trace, view, finished, mark, remark } = await this.origin(pace);
    const filter = { ...filterOf(this.owner.options), path: this.path };
    const listing = new Listing(trace, view, {
      filter,
      focus: new Focus(this.folds, this.scope),
      mark,
    });
    const counting = listing.follow(finished, pace);
    if (filter.search) this.subject.snapshot.putFirst(counting);
    let done = await endsWithin(counting, this.listing ? PATIENCE_MS : FIRST_ROWS_MS);
    await pace.breathe();
    this.listing = listing;
    this.isCurrent = true;
    this.revision = ++revisions;
    for (; ; done = await endsWithin(counting, TICK_MS)) {
      this.remark = trace.truncation ?? remark;
      if (!(await this.settle())) this.owner.publish();
      if (done) return listing;
      await pace.breathe();
    }
  }

  /** Validation takes longer than the rows, which are listed again with what it finds. */
  private async learnValidity(pace: Pace): Promise<void> {
    await pace.breathe();
    const problems = await this.subject.snapshot.validity();
    await pace.breathe();
    if (problems.length > 0 && problems !== this.listedValidity) this.relist(false);
  }

  /** One pitfall depends on the whole document, so its marks come later than the rows. */
  private async learnParents(pace: Pace): Promise<void> {
    await pace.breathe();
    const { snapshot } = this.subject;
    await snapshot.settle();
    const parents = parentsByName(await structureOf(snapshot));
    await pace.breathe();
    if (JSON.stringify([...parents]) === JSON.stringify([...this.parents])) return;
    this.parents = parents;
    this.revision = ++revisions;
    this.owner.publish();
  }

  /** Tells the webview where the bookmarks are, once the listing has reached them. */
  private async settle(): Promise<boolean> {
    const { listing, pending, top, selected } = this;
    const furthest = Math.max(top?.offset ?? 0, selected?.offset ?? 0);
    if (!pending || !this.isCurrent || !listing?.hasReached(furthest)) return false;
    const topRow = top ? await rowOfBookmark(listing, top) : 0;
    const row = selected ? await rowOfBookmark(listing, selected) : -1;
    const event = (await this.entry(row))?.event;
    if (this.pending !== pending) return false;

    this.pending = undefined;
    const covers =
      event &&
      selected &&
      event.start.offset <= selected.offset &&
      selected.offset <= event.end.offset;
    this.editor?.highlight(covers ? event : undefined, false);
    this.owner.publish({
      top: pending.scroll ? Math.max(0, topRow) : undefined,
      selected: covers ? row : -1,
      reveal: pending.reveal,
    });
    return true;
  }
}
