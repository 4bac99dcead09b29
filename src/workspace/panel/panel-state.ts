import { SourceChanged } from '../../io/bytes';
import { Cancelled } from '../../io/pace';
import { messageOf } from '../../io/user-error';
import { Emitter } from '../emitter';
import type { Runs } from '../runs/runs';
import { SubjectChooser } from './chooser';
import { restoreOptions } from './options';
import type { Pages, PanelUi, Subject, Subjects } from './ports';
import {
  DEFAULT_OPTIONS,
  NO_FILTERS,
  type Answers,
  type HostMessage,
  type Options,
  type PanelRequests,
  type Place,
  type Request,
  type Requests,
  type Stored,
  type Tab,
} from './protocol';
import { Session } from './session';
import type { SessionOwner } from './session-context';

const PROGRESS_MS = 250;

export interface PanelPorts<S extends Subject> {
  readonly subjects: Subjects<S>;
  readonly pages: Pages;
  readonly ui: PanelUi;
  readonly runs: Runs;
}

/** The state of the one panel: its options, and a session for the subject that it shows. */
export class PanelState<S extends Subject> implements SessionOwner {
  options = DEFAULT_OPTIONS;
  session: Session<S> | undefined;
  readonly ui: PanelUi;
  readonly runs: Runs;
  readonly chooser: SubjectChooser<S>;
  private readonly pages: Pages;
  private readonly shown = new Emitter();
  /** The panel has changed to another subject, or to none. */
  readonly onDidShow = this.shown.event;

  private readonly requests: Answers<PanelRequests> = {
    ready: () => {
      this.publish();
      this.session?.events.restorePlace(true);
    },
    configure: (options) => this.configure(options),
    stop: (stopped) => this.session?.setStopped(stopped),
    reload: () => this.chooser.reload(),
    openSample: () => this.ui.openSample(),
  };

  constructor({ subjects, pages, ui, runs }: PanelPorts<S>) {
    this.pages = pages;
    this.ui = ui;
    this.runs = runs;
    this.chooser = new SubjectChooser(subjects, {
      isWatched: () => pages.isWatched,
      shownId: () => this.session?.subject.id,
      show: (subject) => this.start(subject),
      failed: (error) => ui.showError(error),
    });
  }

  /** A page has come back after a reload, with what it had stored. */
  restore(stored: Stored | undefined): Promise<void> {
    this.options = restoreOptions(stored?.options);
    return this.chooser.restore(typeof stored?.uri === 'string' ? stored.uri : undefined);
  }

  /** A page has been opened, closed, shown or hidden. */
  pagesChanged(): void {
    if (this.pages.isOpen) return this.chooser.followEditor();
    // The choice of API lasts, but a forgotten filter would make the next trace look wrong.
    this.options = { ...this.options, ...NO_FILTERS };
    this.chooser.clear();
  }

  showTab(tab: Tab): void {
    this.pages.post({ type: 'tab', tab });
  }

  configure(options: Partial<Options>): void {
    this.options = { ...this.options, ...options };
    this.session?.events.refiltered();
    this.publish();
  }

  publish(place?: Place): void {
    const { options, session } = this;
    this.pages.post({ type: 'status', options, document: session?.status, place });
  }

  /** Never rejects. A request that a change has made pointless gets an empty error. */
  async answer({ id, name, args }: Request): Promise<HostMessage> {
    const { session } = this;
    const handlers: Partial<Answers<Requests>> = { ...this.requests, ...session?.requests };
    // Some answers wait for a pass over the whole file, which shows its progress meanwhile.
    const ticker = setInterval(() => this.publish(), PROGRESS_MS);
    try {
      const handler = handlers[name] as ((...args: unknown[]) => unknown) | undefined;
      if (!handler) throw new Cancelled();
      return { type: 'reply', id, result: await handler(...args) };
    } catch (error) {
      if (error instanceof SourceChanged) session?.failed(error);
      const isPointless = error instanceof Cancelled || error instanceof SourceChanged;
      return { type: 'reply', id, error: isPointless ? '' : messageOf(error) };
    } finally {
      clearInterval(ticker);
    }
  }

  dispose(): void {
    this.chooser.dispose();
    this.shown.dispose();
    this.session?.dispose();
    this.session = undefined;
  }

  private start(subject: S | undefined): void {
    this.session?.dispose();
    this.session = subject && new Session(subject, this);
    this.shown.fire();
    this.publish();
  }
}
