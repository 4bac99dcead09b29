/** Small translations between the parser's terms and VS Code's. */
import * as vscode from 'vscode';
import type { TextEdit } from '../diagnose/fixes/fix';
import { Cancelled, Pace, endsWithin, unlessCancelled } from '../io/pace';
import { UserError, messageOf } from '../io/user-error';
import type { Range } from '../parser/text';
import { XML_LANGUAGES, isDtdOrTemplate } from '../workspace/files/file-types';

export { XML_LANGUAGES };

const PATIENCE_MS = 500;

export const isXml = ({ languageId, uri }: vscode.TextDocument): boolean =>
  XML_LANGUAGES.includes(languageId) && !isDtdOrTemplate(uri.path);

export const isSameUri = (a: vscode.Uri, b: vscode.Uri | undefined): boolean =>
  a.toString() === b?.toString();

export const nameOf = ({ path }: vscode.Uri): string => path.slice(path.lastIndexOf('/') + 1);

/** By offset, because XML 1.1 and `sax` count lines otherwise than the editor. */
export function rangeIn(document: vscode.TextDocument, { start, end }: Range): vscode.Range {
  return new vscode.Range(document.positionAt(start.offset), document.positionAt(end.offset));
}

/** For a range in a file's own text, whose offsets are not the editor's. */
export function rangeByLines({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
}

/** The text that a tab edits. */
export function uriOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  if (tab?.input instanceof vscode.TabInputText) return tab.input.uri;
  return tab?.input instanceof vscode.TabInputTextDiff ? tab.input.modified : undefined;
}

/** VS Code keeps a document open for minutes after its last tab closes, so only tabs show what the user has open. */
export function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.filter((tab) => isSameUri(uri, uriOfTab(tab)));
}

export const findTab = (uri: vscode.Uri): vscode.Tab | undefined => tabsOf(uri).at(0);

export function findDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

/** Calls `listener` for each document whose last tab has closed. */
export function onDidCloseLastTab(listener: (uri: vscode.Uri) => void): vscode.Disposable {
  return vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
    for (const uri of closed.map(uriOfTab)) if (uri && !findTab(uri)) listener(uri);
  });
}

export function paceOf(token: vscode.CancellationToken): Pace {
  const pace = new Pace();
  if (token.isCancellationRequested) pace.cancel();
  token.onCancellationRequested(() => pace.cancel());
  return pace;
}

/** Runs work under a notification with a Cancel button. `show` takes how far it is, from 0 to 1. */
export async function withProgress<T>(
  title: string,
  work: (pace: Pace, show: (fraction: number) => void) => Promise<T>,
): Promise<T | undefined> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    let shown = 0;
    const show = (fraction: number) => {
      const percent = Math.floor(fraction * 100);
      if (percent > shown) progress.report({ increment: percent - shown });
      shown = Math.max(shown, percent);
    };
    const pace = paceOf(token);
    return unlessCancelled(pace.wait(work(pace, show)));
  });
}

/** Runs work that is usually quick. Only if it takes long is there a notification, which can cancel it. */
export async function withLateProgress(
  title: string,
  work: (pace: Pace) => Promise<void>,
): Promise<void> {
  const pace = new Pace();
  const done = work(pace);
  if (await endsWithin(done, PATIENCE_MS)) return;
  await withProgress(title, () => done).finally(() => pace.cancel());
}

/** A notification turns `[text](target)` into a link, which document text must never become. */
export const withoutLinks = (text: string): string => text.replaceAll('](', ']\u200b(');

/** A label turns `$(x)` into an icon. */
export const withoutIcons = (text: string): string => text.replaceAll('$(', '$\u200b(');

export function showError(error: unknown): void {
  if (error instanceof Cancelled) return;
  void vscode.window.showErrorMessage(`XML Trace: ${withoutLinks(messageOf(error))}`);
}

/** Registers a command. If it fails, a notification shows the error's message. */
export function command<Args extends unknown[]>(
  id: string,
  run: (...args: Args) => Promise<unknown>,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, (...args: Args) =>
    run(...args).then(() => {}, showError),
  );
}

export function activeEditor(): vscode.TextEditor {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = activeTextEditor ?? visibleTextEditors.find(({ document }) => isXml(document));
  if (!editor) throw new UserError('Open an XML document first.');
  return editor;
}

export function workspaceEdit(
  document: vscode.TextDocument,
  edits: readonly TextEdit[],
): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { from, to, text } of edits) {
    edit.replace(
      document.uri,
      new vscode.Range(document.positionAt(from), document.positionAt(to)),
      text,
    );
  }
  return edit;
}

/** Applies the edits as one undo step. */
export async function applyEdits(
  document: vscode.TextDocument,
  edits: readonly TextEdit[],
): Promise<void> {
  if (!(await vscode.workspace.applyEdit(workspaceEdit(document, edits)))) {
    throw new UserError(`${nameOf(document.uri)} could not be changed.`);
  }
}
