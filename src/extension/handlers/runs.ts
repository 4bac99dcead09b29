import * as vscode from 'vscode';
import type { Finding, Program, Run } from '../../handlers/run/runner';
import type { RunTrace } from '../../trace/recorded';
import { FilesRead } from '../../workspace/files/files-read';
import { onDidCloseLastTab } from '../editor';
import { isCode } from './choice';

/** The last run of a handler on one document. */
export interface KeptRun {
  readonly program: Program;
  readonly run: Run;
  readonly trace: RunTrace;
  /** Set after a test. */
  readonly findings?: readonly Finding[];
  readonly remarks: readonly string[];
  /** What has been edited since. */
  readonly outdatedBy?: 'document' | 'code';
  /** The user has chosen another view of the document. */
  readonly isHidden?: boolean;
}

/** Keeps each document's last run while it has a tab, and notices what outdates it. */
export class Runs implements vscode.Disposable {
  private readonly kept = new Map<string, KeptRun>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly sources = new FilesRead<string>((key) => this.outdate(key, 'code'));
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    this.sources,
    onDidCloseLastTab((uri) => this.set(uri, undefined)),
    vscode.workspace.onDidChangeTextDocument(({ document: { uri }, contentChanges }) => {
      if (contentChanges.length === 0) return;
      this.outdate(uri.toString(), 'document');
      // Any source may be one that the handler uses.
      if (uri.scheme === 'file' && isCode(uri))
        for (const key of this.kept.keys()) this.outdate(key, 'code');
    }),
  );
  /** Gives the document whose run has come, gone or changed its state. */
  readonly onDidChange = this.changed.event;

  of(uri: vscode.Uri): KeptRun | undefined {
    return this.kept.get(uri.toString());
  }

  set(uri: vscode.Uri, run: KeptRun | undefined): void {
    const key = uri.toString();
    if (!run && !this.kept.has(key)) return;
    this.sources.forget(key);
    if (run) this.kept.set(key, run);
    else this.kept.delete(key);
    if (run && 'path' in run.program) this.sources.add(key, vscode.Uri.file(run.program.path));
    this.changed.fire(uri);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private outdate(key: string, outdatedBy: KeptRun['outdatedBy']): void {
    const run = this.kept.get(key);
    if (run && run.outdatedBy !== outdatedBy && run.outdatedBy !== 'document')
      this.set(vscode.Uri.parse(key), { ...run, outdatedBy });
  }
}
