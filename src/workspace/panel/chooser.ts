import { unlessCancelled, type Pace } from '../../io/pace';
import { Latest } from '../latest';
import type { Subject, Subjects } from './ports';

export interface ChooserOwner<S extends Subject> {
  isWatched(): boolean;
  shownId(): string | undefined;
  /** From now on the subject is the owner's to dispose of. */
  show(subject: S | undefined): void;
  failed(error: unknown): void;
}

/**
 * Decides which subject the panel shows. Opening one can be slow, so each cause has a `Latest`.
 * They are separate because the editor's events come in bursts: opening a document that the user
 * asked for fires some, and those must not cancel it.
 */
export class SubjectChooser<S extends Subject> {
  /** What the user has asked for. */
  private readonly requested = new Latest();
  /** What the panel opens by itself. It is dropped as soon as any subject is shown. */
  private readonly automatic = { editor: new Latest(), tab: new Latest(), stored: new Latest() };

  constructor(
    private readonly subjects: Subjects<S>,
    private readonly owner: ChooserOwner<S>,
  ) {}

  /** Gives the subject if it had to be opened. Throws `Cancelled` if a later request comes first. */
  async open(id: string): Promise<S | undefined> {
    const pace = this.requested.begin();
    return this.shows(id) ? undefined : this.showWhenOpen(this.subjects.open(id), pace);
  }

  /** Shows a subject that the caller has opened. */
  adopt(subject: S): void {
    this.requested.cancel();
    this.show(subject);
  }

  async reload(): Promise<void> {
    const id = this.owner.shownId();
    if (id) await this.showWhenOpen(this.subjects.open(id), this.requested.begin());
  }

  /** Shows what was shown before a reload, or else the active editor, unless there is a subject. */
  async restore(id: string | undefined): Promise<void> {
    const pace = this.automatic.stored.begin();
    if (id && !this.owner.shownId() && (await this.subjects.isRestorable(id))) {
      // A file that can no longer be opened is not worth a message.
      if (!pace.isCancelled) await this.showWhenOpen(this.subjects.open(id), pace).catch(() => {});
    }
    if (!pace.isCancelled && !this.owner.shownId()) this.followEditor();
  }

  /** Call when the active editor, or the language of its document, may have changed. */
  followEditor(): void {
    const pace = this.automatic.editor.begin();
    const active = this.subjects.activeDocument();
    if (!active || pace.isCancelled || !this.owner.isWatched() || this.shows(active.id)) return;
    const subject = active.open();
    if (subject instanceof Promise) this.report(this.showWhenOpen(subject, pace));
    else this.show(subject);
  }

  /** Call when the tabs have changed. A large file has a tab, but never becomes the active editor. */
  followTab(): void {
    const pace = this.automatic.tab.begin();
    const id = this.subjects.activeFile();
    if (id && this.owner.isWatched() && !this.shows(id)) this.report(this.showLargeFile(id, pace));
  }

  /** Call when a document or its last tab has closed. */
  closed(id: string): void {
    if (!this.shows(id)) return;
    this.owner.show(undefined);
    if (this.subjects.activeDocument()?.id !== id) this.followEditor();
  }

  /** Shows nothing, and drops all that is being opened. */
  clear(): void {
    for (const latest of this.all) latest.cancel();
    this.owner.show(undefined);
  }

  dispose(): void {
    for (const latest of this.all) latest.dispose();
  }

  private get all(): Latest[] {
    return [this.requested, ...Object.values(this.automatic)];
  }

  private shows(id: string): boolean {
    return id === this.owner.shownId();
  }

  private show(subject: S): void {
    for (const latest of Object.values(this.automatic)) latest.cancel();
    this.owner.show(subject);
  }

  private async showLargeFile(id: string, pace: Pace): Promise<void> {
    if (!(await pace.wait(this.subjects.isLargeXml(id)))) return;
    const opening = this.subjects.open(id).then((subject) => {
      // The focus can move to another group of tabs without any change to a tab.
      if (this.subjects.activeFile() !== id) pace.cancel();
      return subject;
    });
    await this.showWhenOpen(opening, pace);
  }

  /** Opening cannot be stopped, so a subject that comes after a cancel is disposed of. */
  private async showWhenOpen(opening: Promise<S>, pace: Pace): Promise<S> {
    let subject: S;
    try {
      subject = await pace.wait(opening);
      pace.throwIfCancelled();
    } catch (error) {
      opening.then((late) => late.dispose()).catch(() => {});
      throw error;
    }
    this.show(subject);
    return subject;
  }

  private report(work: Promise<unknown>): void {
    unlessCancelled(work).catch((error: unknown) => this.owner.failed(error));
  }
}
