import * as vscode from 'vscode';
import { Cancelled, Pace } from '../../io/pace';
import { createProblem, type Problem } from '../../parser/problems';
import { ORIGIN, counted } from '../../parser/text';
import { progressOf } from '../../trace/trace';
import type { Documents } from '../documents';
import {
  command,
  findDocument,
  findTab,
  isXml,
  messageOf,
  onDidCloseLastTab,
  withProgress,
} from '../editor';
import { isEnabled } from '../settings';
import { findXmlFiles } from '../xml-files';
import { diagnosticOf, problemsOf } from './diagnostics';

/** "Check All XML Files". Its results follow the files until it is run again. */
export function registerCheckAll(documents: Documents): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('xmlTrace.workspace');
  /** The files that had problems. While one has a tab, the live diagnostics speak for it. */
  const faulty = new Set<string>();
  let watcher: vscode.FileSystemWatcher | undefined;

  function liveDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
    const document = findTab(uri) && findDocument(uri);
    return document && isXml(document) && isEnabled('diagnostics', document) ? document : undefined;
  }

  async function problemsOnDisk(uri: vscode.Uri, pace: Pace, show?: (fraction: number) => void) {
    let timer: ReturnType<typeof setInterval> | undefined;
    try {
      const trace = documents.snapshotOfBytes(uri, await documents.bytesOf(uri)).trace();
      timer = setInterval(() => show?.(progressOf(trace)), 250);
      await trace.run(pace);
      return await trace.problems();
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      return [createProblem('not-checked', { start: ORIGIN, end: ORIGIN }, messageOf(error))];
    } finally {
      clearInterval(timer);
    }
  }

  async function check(
    uri: vscode.Uri,
    pace: Pace,
    show?: (fraction: number) => void,
  ): Promise<Problem[]> {
    const live = liveDocument(uri);
    const problems = live
      ? (await problemsOf(live, documents).catch(() => [])).map(({ problem }) => problem)
      : await problemsOnDisk(uri, pace, show);
    if (problems.length > 0) faulty.add(uri.toString());
    if (liveDocument(uri) || problems.length === 0) collection.delete(uri);
    else
      collection.set(
        uri,
        problems.map((problem) => diagnosticOf(problem, uri)),
      );
    return problems;
  }

  function checkAgain(uri: vscode.Uri): void {
    if (faulty.has(uri.toString())) void check(uri, new Pace());
  }

  function watch(): vscode.FileSystemWatcher {
    const created = vscode.workspace.createFileSystemWatcher('**');
    created.onDidChange(checkAgain);
    created.onDidCreate(checkAgain);
    created.onDidDelete((uri) => collection.delete(uri));
    return created;
  }

  async function checkAll(pace: Pace, show: (fraction: number) => void): Promise<void> {
    const folders = vscode.workspace.workspaceFolders ?? [];
    if (folders.length === 0) throw new Error('Open a folder first.');
    const files = (await Promise.all(folders.map(({ uri }) => findXmlFiles(uri, pace)))).flat();
    collection.clear();
    faulty.clear();
    watcher ??= watch();

    let problems = 0;
    for (const [done, uri] of files.entries()) {
      const showPart = (fraction: number) => show((done + fraction) / files.length);
      problems += (await check(uri, pace, showPart)).length;
      showPart(1);
      await pace.breathe();
    }
    const outcome =
      problems > 0
        ? `${counted(problems, 'problem')} in ${counted(faulty.size, 'file')}`
        : 'No problems';
    void vscode.window.showInformationMessage(
      `XML Trace: Checked ${counted(files.length, 'file')}. ${outcome}.`,
    );
    if (problems > 0) await vscode.commands.executeCommand('workbench.action.problems.focus');
  }

  return vscode.Disposable.from(
    collection,
    { dispose: () => void watcher?.dispose() },
    command('xmlTrace.checkAll', () => withProgress('Checking XML files', checkAll)),
    onDidCloseLastTab(checkAgain),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      for (const { document } of editors) checkAgain(document.uri);
    }),
  );
}
