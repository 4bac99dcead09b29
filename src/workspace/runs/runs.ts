import type { Finding, Program, Run } from '../../handlers/run/runner';
import type { RunTrace } from '../../trace/recorded';
import { Emitter } from '../emitter';

/** The last run of a handler on one document. */
export interface KeptRun {
  readonly program: Program;
  readonly run: Run;
  readonly trace: RunTrace;
  /** Set after a test. */
  readonly findings?: readonly Finding[];
  readonly remarks: readonly string[];
  /** What has been edited since. If both have been, it is the document. */
  readonly outdatedBy?: 'document' | 'code';
  /** The user has chosen another view of the document. */
  readonly isHidden?: boolean;
}

/** Keeps each document's last run, by the document's URI, and knows when it is outdated. */
export class Runs {
  private readonly kept = new Map<string, KeptRun>();
  private readonly changed = new Emitter<string>();

  /** Gives the URI of a document whose run has come, gone or changed its state. */
  readonly onDidChange = this.changed.event;

  of(uri: string): KeptRun | undefined {
    return this.kept.get(uri);
  }

  /** The run, unless the user has chosen another view of the document. */
  shown(uri: string): KeptRun | undefined {
    const kept = this.of(uri);
    return kept?.isHidden ? undefined : kept;
  }

  /** Replaces the document's run. `undefined` drops it. */
  set(uri: string, run: KeptRun | undefined): void {
    if (!run && !this.kept.has(uri)) return;
    if (run) this.kept.set(uri, run);
    else this.kept.delete(uri);
    this.changed.fire(uri);
  }

  setHidden(uri: string, isHidden: boolean): void {
    const kept = this.of(uri);
    if (kept) this.set(uri, { ...kept, isHidden });
  }

  documentEdited(uri: string): void {
    const kept = this.of(uri);
    if (kept && kept.outdatedBy !== 'document') this.set(uri, { ...kept, outdatedBy: 'document' });
  }

  /** The program that ran on this document has changed. */
  programChanged(uri: string): void {
    const kept = this.of(uri);
    if (kept && !kept.outdatedBy) this.set(uri, { ...kept, outdatedBy: 'code' });
  }

  /** Outdates every run, because any source file may be one that a handler uses. */
  codeEdited(): void {
    for (const uri of [...this.kept.keys()]) this.programChanged(uri);
  }

  dispose(): void {
    this.changed.dispose();
    this.kept.clear();
  }
}
