import * as vscode from 'vscode';
import { fixFor, safeEdits } from '../../diagnose/fixes';
import { unlessCancelled } from '../../io/pace';
import type { Documents } from '../documents';
import {
  XML_LANGUAGES,
  activeEditor,
  applyEdits,
  command,
  findDocument,
  isXml,
  workspaceEdit,
} from '../editor';
import { isEnabled } from '../settings';
import { problemsOf, type ShownProblem } from './diagnostics';
import { savedBytesOf, takeWayOut, waysOut } from './saved-bytes';

const FIX_ALL = 'xmlTrace.fixAll';
const TAKE_WAY_OUT = '_xmlTrace.mendEncoding';
const MOST_OFFERED = 10;

export function registerQuickFixes(documents: Documents): vscode.Disposable {
  const { QuickFix } = vscode.CodeActionKind;

  function action(
    title: string,
    shown: ShownProblem,
    more: Partial<vscode.CodeAction>,
  ): vscode.CodeAction {
    return Object.assign(
      new vscode.CodeAction(title, QuickFix),
      { diagnostics: [shown.diagnostic] },
      more,
    );
  }

  async function encodingActions(document: vscode.TextDocument, shown: ShownProblem) {
    const finding = await savedBytesOf(document, documents);
    return (finding ? waysOut(document, finding) : []).map((way) =>
      action(way.title, shown, {
        command: { title: way.title, command: TAKE_WAY_OUT, arguments: [document.uri, way] },
      }),
    );
  }

  async function actionsAt(document: vscode.TextDocument, range: vscode.Range) {
    const { source } = documents.snapshotOf(document);
    const all = await problemsOf(document, documents);
    const here = all.filter((shown) => shown.range.intersection(range)).slice(0, MOST_OFFERED);
    // No edit is safe until the editor shows the file as it is.
    if (here.at(0)?.inBytes) return encodingActions(document, here[0]);

    const actions: vscode.CodeAction[] = [];
    for (const shown of here) {
      const fix = await fixFor(shown.problem, source);
      if (!fix) continue;
      actions.push(
        action(fix.title, shown, {
          edit: workspaceEdit(document, fix.edits),
          isPreferred: fix.safe,
        }),
      );
    }
    if (all.length > 1 && actions.some(({ isPreferred }) => isPreferred)) {
      const title = 'Apply all safe fixes';
      actions.push(
        action(title, here[0], { command: { title, command: FIX_ALL, arguments: [document.uri] } }),
      );
    }
    return actions;
  }

  async function fixAll(uri?: vscode.Uri): Promise<void> {
    const document = (uri instanceof vscode.Uri && findDocument(uri)) || activeEditor().document;
    const snapshot = documents.snapshotOf(document);
    const shown = await problemsOf(document, documents);
    if (shown.at(0)?.inBytes) {
      throw new Error(
        'The editor does not show this file as a parser reads it. Mend its encoding first.',
      );
    }
    const edits = await safeEdits(
      shown.map(({ problem }) => problem),
      snapshot.source,
    );
    await snapshot.pace.breathe();
    if (edits.length > 0) await applyEdits(document, edits);
    else void vscode.window.showInformationMessage('XML Trace: No problem here has a safe fix.');
  }

  return vscode.Disposable.from(
    command(FIX_ALL, fixAll),
    command(TAKE_WAY_OUT, takeWayOut),
    vscode.languages.registerCodeActionsProvider(
      XML_LANGUAGES,
      {
        provideCodeActions: (document, range) =>
          isXml(document) && isEnabled('diagnostics', document)
            ? unlessCancelled(actionsAt(document, range))
            : undefined,
      },
      { providedCodeActionKinds: [QuickFix] },
    ),
  );
}
