import * as vscode from 'vscode';
import { Cancelled, Pace, unlessCancelled } from '../../io/pace';
import { createProblem, type Problem } from '../../parser/problems';
import { ORIGIN, counted } from '../../parser/text';
import { progressOf } from '../../trace/trace';
import { FilesRead } from '../../workspace/files/files-read';
import type { Documents } from '../documents';
import {
  command,
  findDocument,
  findTab,
  isXml,
  messageOf,
  onDidCloseLastTab,
  showError,
  withProgress,
} from '../editor';
import { findFiles } from '../files/find-files';
import { xmlFileTest } from '../files/xml-files';
import { isEnabled } from '../settings';
import { diagnosticOf, problemsOf } from './diagnostics';

/** "Check All XML Files". Its results follow the files until it is run again. */
export function registerCheckAll(documents: Documents): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('xmlTrace.workspace');
  /** The files that had problems. While one has a tab, the live diagnostics speak for it. */
  const faulty = new Set<string>();
  /** The newest check of each file that is under way. Only that one may report. */
  const underWay = new Map<string, symbol>();
  const filesRead = new FilesRead<string>(
    (key) => void check(vscode.Uri.parse(key), new Pace()).catch(showError),
  );
  let lastRun: Pace | undefined;
  let watcher: vscode.FileSystemWatcher | undefined;

  function liveDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
    const document = findTab(uri) && findDocument(uri);
    return document && isXml(document) && isEnabled('diagnostics', document) ? document : undefined;
  }

  async function problemsOnDisk(uri: vscode.Uri, pace: Pace, show?: (fraction: number) => void) {
    let timer: ReturnType<typeof setInterval> | undefined;
    try {
      const onRead = (file: vscode.Uri) => filesRead.add(uri.toString(), file);
      const snapshot = documents.snapshotOfBytes(uri, await documents.bytesOf(uri), { onRead });
      const trace = snapshot.trace();
      timer = setInterval(() => {
        show?.(progressOf(trace));
        pace.breathe().catch(() => snapshot.dispose());
      }, 250);
      await trace.run(pace);
      return [...(await trace.problems()), ...(await snapshot.validity())];
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      return [createProblem('not-checked', { start: ORIGIN, end: ORIGIN }, messageOf(error))];
    } finally {
      clearInterval(timer);
    }
  }

  async function problemsIn(uri: vscode.Uri, pace: Pace, show?: (fraction: number) => void) {
    // An edit cancels the parse of a document, which says nothing about its problems.
    for (let live = liveDocument(uri); live; live = liveDocument(uri)) {
      const both = Promise.all([
        problemsOf(live, documents),
        documents.snapshotOf(live).validity(),
      ]);
      const [shown, invalid = []] = (await unlessCancelled(both)) ?? [];
      if (shown) return [...shown.map(({ problem }) => problem), ...invalid];
      await pace.breathe();
    }
    return problemsOnDisk(uri, pace, show);
  }

  async function check(
    uri: vscode.Uri,
    pace: Pace,
    show?: (fraction: number) => void,
  ): Promise<Problem[]> {
    const key = uri.toString();
    const ticket = Symbol();
    underWay.set(key, ticket);
    try {
      const problems = await problemsIn(uri, pace, show);
      if (underWay.get(key) === ticket) report(uri, problems);
      return problems;
    } finally {
      if (underWay.get(key) === ticket) underWay.delete(key);
    }
  }

  function report(uri: vscode.Uri, problems: Problem[]): void {
    if (problems.length > 0) faulty.add(uri.toString());
    if (liveDocument(uri) || problems.length === 0) collection.delete(uri);
    else
      collection.set(
        uri,
        problems.map((problem) => diagnosticOf(problem, uri)),
      );
  }

  function checkAgain(uri: vscode.Uri): void {
    const key = uri.toString();
    if (faulty.has(key) || underWay.has(key)) void check(uri, new Pace()).catch(showError);
  }

  function deleted(uri: vscode.Uri): void {
    underWay.delete(uri.toString());
    filesRead.forget(uri.toString());
    collection.delete(uri);
  }

  function watch(): vscode.FileSystemWatcher {
    const created = vscode.workspace.createFileSystemWatcher('**');
    created.onDidChange(checkAgain);
    created.onDidCreate(checkAgain);
    created.onDidDelete(deleted);
    return created;
  }

  async function checkAll(pace: Pace, show: (fraction: number) => void): Promise<void> {
    const folders = vscode.workspace.workspaceFolders ?? [];
    if (folders.length === 0) throw new Error('Open a folder first.');
    lastRun?.cancel();
    lastRun = pace;
    const files = (
      await Promise.all(folders.map(({ uri }) => findFiles(uri, xmlFileTest(documents), pace)))
    ).flat();
    await pace.breathe();
    collection.clear();
    faulty.clear();
    underWay.clear();
    filesRead.clear();
    watcher ??= watch();

    let problems = 0;
    let faultyFiles = 0;
    for (const [done, uri] of files.entries()) {
      const showPart = (fraction: number) => show((done + fraction) / files.length);
      const found = await check(uri, pace, showPart);
      problems += found.length;
      if (found.length > 0) faultyFiles++;
      showPart(1);
      await pace.breathe();
    }
    const outcome =
      problems > 0
        ? `${counted(problems, 'problem')} in ${counted(faultyFiles, 'file')}`
        : 'No problems';
    void vscode.window.showInformationMessage(
      `XML Trace: Checked ${counted(files.length, 'file')}. ${outcome}.`,
    );
    if (problems > 0) await vscode.commands.executeCommand('workbench.action.problems.focus');
  }

  return vscode.Disposable.from(
    collection,
    filesRead,
    { dispose: () => void watcher?.dispose() },
    command('xmlTrace.checkAll', () => withProgress('Checking XML files', checkAll)),
    onDidCloseLastTab(checkAgain),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      for (const { document } of editors) checkAgain(document.uri);
    }),
  );
}
