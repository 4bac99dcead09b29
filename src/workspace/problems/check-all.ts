import { unlessCancelled, type Pace } from '../../io/pace';
import type { Problem } from '../../parser/problems';
import {
  Dependencies,
  type FileEvents,
  type FileListener,
  type Subscription,
} from '../files/dependencies';
import { Latest } from '../latest';
import { LatestByKey } from '../latest-by-key';
import { problemsOfFile, type FileReader, type OnProgress } from './file-problems';

/** What `CheckAll` needs of the editor. */
export interface CheckAllHost<Document> extends FileReader<Document> {
  readonly fileEvents: FileEvents;
  /** The XML files of the workspace. */
  findFiles(pace: Pace): Promise<string[]>;
  /** Watches the whole workspace. A new file counts as written. */
  watchWorkspace(listeners: { written: FileListener; deleted: FileListener }): Subscription;
  /** Replaces the problems that are listed for a file. With none, the file leaves the list. */
  show(file: string, problems: readonly Problem[]): void;
  clearAll(): void;
  showError(error: unknown): void;
}

export interface CheckAllSummary {
  readonly files: number;
  readonly problems: number;
  readonly filesWithProblems: number;
}

/** "Check All XML Files". Until the next run, it keeps the results of the last one up to date. */
export class CheckAll<Document> {
  /** The files that have had problems since the last run began. */
  private readonly followed = new Set<string>();
  private readonly runs = new Latest();
  /** Only the latest check of a file may show its result. */
  private readonly checks = new LatestByKey<string>();
  private readonly dependencies: Dependencies<string>;
  private watcher: Subscription | undefined;

  constructor(private readonly host: CheckAllHost<Document>) {
    this.dependencies = new Dependencies(host.fileEvents, (file) => this.checkInBackground(file));
  }

  /** No file is being checked. */
  get isIdle(): boolean {
    return this.checks.isIdle;
  }

  /** Checks every file. Throws `Cancelled` if `caller` is cancelled, or a later run begins. */
  run(caller: Pace, onProgress: OnProgress): Promise<CheckAllSummary> {
    return this.runs.run(async (pace) => {
      const stopListening = caller.onCancel(() => pace.cancel());
      try {
        const files = await this.host.findFiles(pace);
        await pace.breathe();
        this.startAfresh();
        return await this.checkEach(files, pace, onProgress);
      } finally {
        stopListening();
      }
    });
  }

  /** Call when a file was written, or has got or lost its editor. A file without problems is ignored. */
  changed(file: string): void {
    if (this.followed.has(file) || this.checks.isRunning(file)) this.checkInBackground(file);
  }

  dispose(): void {
    this.runs.dispose();
    this.checks.dispose();
    this.dependencies.dispose();
    this.watcher?.dispose();
  }

  private deleted(file: string): void {
    this.checks.cancel(file);
    this.dependencies.forget(file);
    this.host.show(file, []);
  }

  private startAfresh(): void {
    this.host.clearAll();
    this.followed.clear();
    this.checks.cancelAll();
    this.dependencies.clear();
    this.watcher ??= this.host.watchWorkspace({
      written: (file) => this.changed(file),
      deleted: (file) => this.deleted(file),
    });
  }

  private async checkEach(
    files: readonly string[],
    pace: Pace,
    onProgress: OnProgress,
  ): Promise<CheckAllSummary> {
    const summary = { files: files.length, problems: 0, filesWithProblems: 0 };
    for (const [done, file] of files.entries()) {
      const onFileProgress = (fraction: number) => onProgress((done + fraction) / files.length);
      // This has the run's pace: a later check of the file replaces what is shown, but the run goes on.
      const found = this.problemsOf(file, pace, onFileProgress);
      await this.showUnlessReplaced(file, () => found);
      const { length } = await found;
      summary.problems += length;
      if (length > 0) summary.filesWithProblems++;
      onFileProgress(1);
      await pace.breathe();
    }
    return summary;
  }

  private checkInBackground(file: string): void {
    this.showUnlessReplaced(file, (pace) => this.problemsOf(file, pace)).catch((error: unknown) =>
      this.host.showError(error),
    );
  }

  private problemsOf(file: string, pace: Pace, onProgress?: OnProgress): Promise<Problem[]> {
    const onRead = (other: string) => this.dependencies.add(file, other);
    return problemsOfFile(file, this.host, { pace, onRead, onProgress });
  }

  private showUnlessReplaced(
    file: string,
    find: (pace: Pace) => Promise<Problem[]>,
  ): Promise<void> {
    const shown = this.checks.run(file, async (pace) => {
      const problems = await find(pace);
      pace.throwIfCancelled();
      if (problems.length > 0) this.followed.add(file);
      // The problems of a live document are already shown, by `LiveProblems`.
      this.host.show(file, this.host.liveDocument(file) ? [] : problems);
    });
    return unlessCancelled(shown);
  }
}
