import * as vscode from 'vscode';
import { unlessCancelled } from '../../io/pace';
import type { Problem } from '../../parser/problems';
import type { Range } from '../../parser/text';
import type { Documents } from '../documents';
import {
  findDocument,
  isXml,
  onDidCloseLastTab,
  rangeByLines,
  rangeIn,
  showError,
  tabsOf,
  uriOfTab,
} from '../editor';
import { isEnabled } from '../settings';
import { forgetSavedBytes, savedBytesOf } from './saved-bytes';

const DEBOUNCE_MS = 150;

/** Those of Git, GitLens and the Timeline. Any other revision is known by being read-only in a diff. */
const REVISION_SCHEMES = ['git', 'gitlens', 'vscode-local-history'];

export interface ShownProblem {
  readonly problem: Problem;
  readonly range: vscode.Range;
  readonly diagnostic: vscode.Diagnostic;
  /** It was found in the file's bytes, so its offsets are not the editor's. */
  readonly inBytes: boolean;
}

export function diagnosticOf(
  problem: Problem,
  uri: vscode.Uri,
  place: (range: Range) => vscode.Range = rangeByLines,
): vscode.Diagnostic {
  const { message, severity, code, related } = problem;
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(
    place(problem),
    message,
    severity === 'error' ? Error : Warning,
  );
  diagnostic.code = code;
  diagnostic.source = 'XML Trace';
  diagnostic.relatedInformation = related && [
    new vscode.DiagnosticRelatedInformation(
      new vscode.Location(uri, place(related)),
      related.message,
    ),
  ];
  return diagnostic;
}

/** The problems of a document's current version. It rejects with `Cancelled` if that changes. */
export async function problemsOf(
  document: vscode.TextDocument,
  documents: Documents,
): Promise<ShownProblem[]> {
  const snapshot = documents.snapshotOf(document);
  const [inText, saved] = await Promise.all([
    snapshot.problems(),
    savedBytesOf(document, documents),
  ]);
  await snapshot.pace.breathe();
  const show = (inBytes: boolean) => (problem: Problem) => {
    const diagnostic = diagnosticOf(problem, document.uri, (range) =>
      inBytes ? rangeByLines(range) : rangeIn(document, range),
    );
    return { problem, range: diagnostic.range, diagnostic, inBytes };
  };
  // Where the editor's text is not the file's, its faults say nothing about the file.
  return saved ? saved.problems.map(show(true)) : inText.map(show(false));
}

/** Whether a document has a tab, and is more than an old revision, which nobody can mend. */
function isWorkedOn({ uri, isUntitled }: vscode.TextDocument): boolean {
  if (REVISION_SCHEMES.includes(uri.scheme)) return false;
  const isEditable = isUntitled || vscode.workspace.fs.isWritableFileSystem(uri.scheme);
  return tabsOf(uri).some(({ input }) => isEditable || input instanceof vscode.TabInputText);
}

/** Reports the problems of each XML document that is being worked on. */
export function registerDiagnostics(documents: Documents): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('xmlTrace');
  const timers = new Map<vscode.TextDocument, ReturnType<typeof setTimeout>>();
  const isWanted = (document: vscode.TextDocument) =>
    !document.isClosed &&
    isXml(document) &&
    isEnabled('diagnostics', document) &&
    isWorkedOn(document);

  async function report(document: vscode.TextDocument): Promise<void> {
    timers.delete(document);
    const problems = isWanted(document) ? await problemsOf(document, documents) : [];
    // Another document may have its URI by now, as happens to Untitled-1.
    if (document.isClosed) return;
    if (!isWanted(document)) collection.delete(document.uri);
    else
      collection.set(
        document.uri,
        problems.map(({ diagnostic }) => diagnostic),
      );
  }

  function schedule(document: vscode.TextDocument | undefined, delay = 0): void {
    if (!document || !isXml(document)) return;
    clearTimeout(timers.get(document));
    timers.set(
      document,
      setTimeout(() => void unlessCancelled(report(document)).catch(showError), delay),
    );
  }

  const { workspace } = vscode;
  const scheduleAll = () => workspace.textDocuments.forEach((document) => schedule(document));
  scheduleAll();
  return vscode.Disposable.from(
    collection,
    { dispose: () => timers.forEach((timer) => clearTimeout(timer)) },
    workspace.onDidOpenTextDocument((document) => schedule(document)),
    vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
      for (const uri of [...opened, ...closed].map(uriOfTab)) schedule(uri && findDocument(uri));
    }),
    // This one also fires when only the encoding or the dirty state changes.
    workspace.onDidChangeTextDocument(({ document }) => schedule(document, DEBOUNCE_MS)),
    documents.onDidChange(({ document }) => schedule(document, DEBOUNCE_MS)),
    workspace.onDidSaveTextDocument((document) => {
      forgetSavedBytes(document);
      schedule(document);
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('xmlTrace.diagnostics')) scheduleAll();
    }),
    workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
    onDidCloseLastTab((uri) => collection.delete(uri)),
  );
}
