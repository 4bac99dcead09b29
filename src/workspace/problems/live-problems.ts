import { unlessCancelled, type Pace } from '../../io/pace';
import type { Problem } from '../../parser/problems';
import { LatestByKey } from '../latest-by-key';
import { syntaxProblemsOf, type DocumentReader, type SyntaxProblems } from './syntax-problems';

/** What `LiveProblems` needs of the editor. */
export interface LiveProblemsHost<Document> extends DocumentReader<Document> {
  isClosed(document: Document): boolean;
  /** Whether the document's problems are to be shown at all. */
  isWanted(document: Document): boolean;
  /** The two kinds are shown separately, so that the old validity stays while an edit is validated. */
  showSyntax(document: Document, found: SyntaxProblems): void;
  showValidity(document: Document, problems: readonly Problem[]): void;
  /** Removes both kinds. */
  clear(document: Document): void;
  showError(error: unknown): void;
}

/** Keeps the problems of the open documents up to date. */
export class LiveProblems<Document> {
  private readonly updates = new LatestByKey<Document>();

  constructor(private readonly host: LiveProblemsHost<Document>) {}

  get isIdle(): boolean {
    return this.updates.isIdle;
  }

  /** Call whenever a document's problems may have changed. It replaces an unfinished update. */
  update(document: Document, delayMs = 0): void {
    const done = this.updates.run(document, async (pace) => {
      await pace.rest(delayMs);
      await this.report(document, pace);
    });
    unlessCancelled(done).catch((error: unknown) => this.host.showError(error));
  }

  dispose(): void {
    this.updates.dispose();
  }

  private async report(document: Document, pace: Pace): Promise<void> {
    const { host } = this;
    const found = this.isShown(document) ? await syntaxProblemsOf(document, host) : undefined;
    pace.throwIfCancelled();
    // Do not clear: another document may have its URI by now, as happens to Untitled-1.
    if (host.isClosed(document)) return;
    if (!found || !host.isWanted(document)) return host.clear(document);
    host.showSyntax(document, found);

    const snapshot = host.snapshotOf(document);
    const invalid = await snapshot.validity();
    await snapshot.pace.breathe();
    pace.throwIfCancelled();
    if (this.isShown(document)) host.showValidity(document, invalid);
  }

  private isShown(document: Document): boolean {
    return !this.host.isClosed(document) && this.host.isWanted(document);
  }
}
