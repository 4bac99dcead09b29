import { Cancelled, Pace } from '../../io/pace';
import { messageOf } from '../../io/user-error';
import { structureProgress } from '../../shape/structure/kept-structure';
import { EventChoices } from './events/event-choices';
import { EventList } from './events/event-list';
import { eventRequests } from './events/event-requests';
import { MatchList } from './events/match-list';
import { runRequests, runStatusOf } from './events/run-requests';
import type { Subject } from './ports';
import {
  expressionOf,
  type Answers,
  type DocumentStatus,
  type PanelRequests,
  type Requests,
} from './protocol';
import { RecordChoices } from './records/record-choices';
import { RecordList } from './records/record-list';
import { recordRequests } from './records/record-requests';
import type { SessionContext, SessionOwner } from './session-context';
import { structureRequests } from './structure-requests';

/** Counted across sessions, so that the webview never takes one document's rows for another's. */
let versions = 0;

/** What the user has chosen for one document. It holds no rows and no running work. */
export class DocumentChoices {
  readonly events = new EventChoices();
  readonly records = new RecordChoices();
}

/** The panel's lists for one subject. Disposing of it ends their work and frees the subject. */
export class Session<S extends Subject> implements SessionContext {
  readonly pace = new Pace();
  readonly events: EventList;
  readonly requests: Answers<Omit<Requests, keyof PanelRequests>>;
  private readonly matches: MatchList;
  private version = ++versions;
  private failure: string | undefined;

  constructor(
    readonly subject: S,
    readonly owner: SessionOwner,
    choices = new DocumentChoices(),
  ) {
    this.events = new EventList(subject, choices.events, {
      pace: this.pace,
      get options() {
        const { options } = owner;
        return expressionOf(options) ? { ...options, search: '' } : options;
      },
      get run() {
        return owner.runs.shown(subject.id);
      },
      publish: (place) => owner.publish(place),
      failed: (error) => this.failed(error),
    });
    this.matches = new MatchList(this);
    this.requests = {
      ...eventRequests(this),
      ...this.matches.requests,
      ...runRequests(this),
      ...structureRequests(this),
      ...recordRequests(this, new RecordList(this, choices.records)),
    };
    this.events.refiltered();
    this.watch();
  }

  get status(): DocumentStatus {
    const { id, name, snapshot, editor } = this.subject;
    const run = this.owner.runs.of(id);
    return {
      uri: id,
      name,
      version: this.version,
      isEmpty: snapshot.source.isEmpty === true,
      stopped: editor ? undefined : this.events.pace.isHeld || snapshot.pace.isHeld,
      failure: this.failure,
      structureProgress: structureProgress(snapshot),
      events: this.events.status,
      query: this.matches.status,
      run: run && runStatusOf(run),
    };
  }

  /** What has been read so far stays in view, and the reading can go on later. */
  setStopped(stopped: boolean): void {
    for (const pace of [this.events.pace, this.subject.snapshot.pace]) {
      if (stopped) pace.hold();
      else pace.release();
    }
    this.owner.publish();
  }

  failed(error: unknown): void {
    if (error instanceof Cancelled || this.failure === messageOf(error)) return;
    this.failure = messageOf(error);
    this.events.pace.cancel();
    this.owner.publish();
  }

  dispose(): void {
    this.pace.cancel();
    this.subject.dispose();
  }

  private watch(): void {
    const watchingRuns = this.owner.runs.onDidChange((id) => {
      if (id === this.subject.id) this.events.runChanged();
    });
    this.pace.onCancel(() => watchingRuns.dispose());
    this.subject.watch({
      changed: (edit) => {
        this.version = ++versions;
        this.failure = undefined;
        this.events.edited(edit);
        this.matches.edited();
      },
      cursorMoved: (offset) => this.events.showOffset(offset),
      failed: (error) => this.failed(error),
    });
  }
}
