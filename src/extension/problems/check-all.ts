import * as vscode from 'vscode';
import { UserError } from '../../io/user-error';
import { counted } from '../../parser/text';
import {
  CheckAll,
  type CheckAllHost,
  type CheckAllSummary,
} from '../../workspace/problems/check-all';
import type { Documents } from '../documents';
import {
  command,
  findDocument,
  findTab,
  isXml,
  onDidCloseLastTab,
  showError,
  withProgress,
} from '../editor';
import { fileEvents } from '../files/file-events';
import { findFiles } from '../files/find-files';
import { xmlFileTest } from '../files/xml-files';
import { isEnabled } from '../settings';
import { diagnosticOf, readerOf } from './diagnostics';

/** The command "Check All XML Files". */
export function registerCheckAll(documents: Documents): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('xmlTrace.workspace');
  const checkAll = new CheckAll(hostOf(documents, collection));
  return vscode.Disposable.from(
    checkAll,
    collection,
    command('xmlTrace.checkAll', () =>
      withProgress('Checking XML files', async (pace, show) => {
        if (!vscode.workspace.workspaceFolders?.length) throw new UserError('Open a folder first.');
        await announce(await checkAll.run(pace, show));
      }),
    ),
    onDidCloseLastTab((uri) => checkAll.changed(uri.toString())),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      for (const { document } of editors) checkAll.changed(document.uri.toString());
    }),
  );
}

function hostOf(
  documents: Documents,
  collection: vscode.DiagnosticCollection,
): CheckAllHost<vscode.TextDocument> {
  return {
    ...readerOf(documents),
    fileEvents,
    showError,
    liveDocument(file) {
      const uri = vscode.Uri.parse(file);
      const document = findTab(uri) && findDocument(uri);
      const isLive = document && isXml(document) && isEnabled('diagnostics', document);
      return isLive ? document : undefined;
    },
    async snapshotOfFile(file, onRead) {
      const uri = vscode.Uri.parse(file);
      return documents.snapshotOfBytes(uri, await documents.bytesOf(uri), {
        onRead: (other) => onRead(other.toString()),
      });
    },
    async findFiles(pace) {
      const folders = vscode.workspace.workspaceFolders ?? [];
      const isXmlFile = xmlFileTest(documents);
      const found = await Promise.all(folders.map(({ uri }) => findFiles(uri, isXmlFile, pace)));
      return found.flat().map((uri) => uri.toString());
    },
    watchWorkspace({ written, deleted }) {
      const watcher = vscode.workspace.createFileSystemWatcher('**');
      watcher.onDidChange((uri) => written(uri.toString()));
      watcher.onDidCreate((uri) => written(uri.toString()));
      watcher.onDidDelete((uri) => deleted(uri.toString()));
      return watcher;
    },
    show(file, problems) {
      const uri = vscode.Uri.parse(file);
      const diagnostics = problems.map((problem) => diagnosticOf(problem, uri));
      if (diagnostics.length > 0) collection.set(uri, diagnostics);
      else collection.delete(uri);
    },
    clearAll: () => collection.clear(),
  };
}

async function announce({ files, problems, filesWithProblems }: CheckAllSummary): Promise<void> {
  const outcome =
    problems > 0
      ? `${counted(problems, 'problem')} in ${counted(filesWithProblems, 'file')}`
      : 'No problems';
  void vscode.window.showInformationMessage(
    `XML Trace: Checked ${counted(files, 'file')}. ${outcome}.`,
  );
  if (problems > 0) await vscode.commands.executeCommand('workbench.action.problems.focus');
}
