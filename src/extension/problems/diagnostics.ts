import * as vscode from 'vscode';
import { unlessCancelled } from '../../io/pace';
import type { Problem } from '../../parser/problems';
import type { Range } from '../../parser/text';
import type { Documents } from '../documents';
import {
  findDocument,
  isSameUri,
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
      related.systemId && !isSameUri(uri, vscode.Uri.parse(related.systemId))
        ? new vscode.Location(vscode.Uri.parse(related.systemId), rangeByLines(related))
        : new vscode.Location(uri, related.systemId ? rangeByLines(related) : place(related)),
      related.message,
    ),
  ];
  return diagnostic;
}

export function shownIn(
  document: vscode.TextDocument,
  problem: Problem,
  inBytes = false,
): ShownProblem {
  const diagnostic = diagnosticOf(problem, document.uri, (range) =>
    inBytes ? rangeByLines(range) : rangeIn(document, range),
  );
  return { problem, range: diagnostic.range, diagnostic, inBytes };
}

/** The problems of well-formedness in a document's current version. It rejects with `Cancelled` if that changes. */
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
  // Where the editor's text is not the file's, its faults say nothing about the file.
  return (saved?.problems ?? inText).map((problem) =>
    shownIn(document, problem, saved !== undefined),
  );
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
  // Apart, so that what is known stays in place while an edit is validated.
  const validity = vscode.languages.createDiagnosticCollection('xmlTrace.validity');
  const clear = (uri: vscode.Uri) => [collection, validity].forEach((each) => each.delete(uri));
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
    if (!isWanted(document)) return clear(document.uri);
    collection.set(
      document.uri,
      problems.map(({ diagnostic }) => diagnostic),
    );

    const snapshot = documents.snapshotOf(document);
    const invalid = await snapshot.validity();
    await snapshot.pace.breathe();
    if (isWanted(document))
      validity.set(
        document.uri,
        invalid.map((problem) => shownIn(document, problem).diagnostic),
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
    validity,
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
    workspace.onDidCloseTextDocument(({ uri }) => clear(uri)),
    onDidCloseLastTab(clear),
  );
}
