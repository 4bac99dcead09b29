import * as vscode from 'vscode';
import { Cancelled } from '../../io/pace';
import { expressionOf, type DocumentStatus } from '../../panel/protocol';
import { structureProgress } from '../../shape/structure/kept-structure';
import type { TraceEvent } from '../../trace/event';
import { messageOf, nameOf } from '../editor';
import { EventList } from './event-list';
import { MatchList } from './match-list';
import { runStatusOf } from './run-requests';
import type { SessionContext, SessionOwner } from './session-context';
import { ShapeTabs } from './shape-requests';
import type { Subject } from './subject';

/** Distinct across sessions too, so the webview never takes one document's rows for another's. */
let versions = 0;

/** The panel's state for one subject. */
export class Session implements SessionContext, vscode.Disposable {
  readonly events: EventList;
  readonly shape = new ShapeTabs(this);
  private readonly selected = new vscode.EventEmitter<TraceEvent>();
  /** The user has selected a row of the Events tab. */
  readonly onDidSelect = this.selected.event;
  readonly matches = new MatchList(this);
  private readonly watching: vscode.Disposable;
  private version = ++versions;
  private failure: string | undefined;

  constructor(
    readonly subject: Subject,
    readonly owner: SessionOwner,
  ) {
    this.events = new EventList(subject, {
      get options() {
        const { options } = owner;
        return expressionOf(options) ? { ...options, search: '' } : options;
      },
      get run() {
        return owner.runs.shown(subject.uri.toString());
      },
      publish: (place) => owner.publish(place),
      selected: (event) => this.selected.fire(event),
      failed: (error) => this.failed(error),
    });
    this.events.refiltered();
    const watchingRuns = owner.runs.onDidChange((uri) => {
      if (uri === subject.uri.toString()) this.events.runChanged();
    });
    const watchingSubject = subject.watch({
      changed: (edit) => {
        this.version = ++versions;
        this.failure = undefined;
        this.events.edited(edit);
        this.matches.edited();
      },
      cursorMoved: (offset) => this.events.showOffset(offset),
      failed: (error) => this.failed(error),
    });
    this.watching = vscode.Disposable.from(watchingRuns, watchingSubject);
  }

  get status(): DocumentStatus {
    const { uri, snapshot, editor } = this.subject;
    const run = this.owner.runs.of(uri.toString());
    return {
      uri: uri.toString(),
      name: nameOf(uri) || uri.authority,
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
    this.events.pace.cancel();
    this.matches.dispose();
    this.watching.dispose();
  }
}
