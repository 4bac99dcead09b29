import * as vscode from 'vscode';
import { fixAllIn } from '../../diagnose/fixes/fix-all';
import { Fixes } from '../../diagnose/fixes/fixes';
import { UserError } from '../../io/user-error';
import { counted, grouped } from '../../parser/text';
import type { Snapshot } from '../../trace/snapshot';
import type { Documents } from '../documents';
import { activeEditor, applyEdits, command, findDocument, findTab, workspaceEdit } from '../editor';
import { markAsFragment } from '../files/fragments';
import { problemsOf, type ShownProblem } from './diagnostics';
import { problemsAt, registerFixProvider } from './fix-provider';
import { savedBytesOf, takeWayOut, waysOut } from './saved-bytes';

const FIX_ALL = 'xmlTrace.fixAll';
const TAKE_WAY_OUT = '_xmlTrace.mendEncoding';
const READ_AS_FRAGMENT = '_xmlTrace.readAsFragment';
/** The problems that a fragment does not have. */
const MANY_ROOTS: readonly string[] = ['second-root', 'several-documents'];

export function registerQuickFixes(documents: Documents): vscode.Disposable {
  const { QuickFix } = vscode.CodeActionKind;
  const known = new WeakMap<Snapshot, Fixes>();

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
    const snapshot = documents.snapshotOf(document);
    const fixes = known.get(snapshot) ?? new Fixes(snapshot.source, snapshot.pace);
    known.set(snapshot, fixes);
    const all = await problemsOf(document, documents);
    const here = problemsAt(all, range);
    // No edit is safe until the editor shows the file as it is.
    if (here.at(0)?.inBytes) return encodingActions(document, here[0]);

    const actions: vscode.CodeAction[] = [];
    for (const shown of here) {
      if (MANY_ROOTS.includes(shown.problem.code)) {
        const title = 'Read this file as a fragment, with many roots';
        const command = { title, command: READ_AS_FRAGMENT, arguments: [document.uri] };
        actions.push(action(title, shown, { command }));
      }
      for (const fix of await fixes.for(shown.problem))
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
      throw new UserError(
        'The editor does not show this file as a parser reads it. Fix its encoding problem first.',
      );
    }
    const { edits, made, left } = await fixAllIn(snapshot.source, snapshot.options, snapshot.pace);
    await snapshot.pace.breathe();
    if (made > 0) await applyEdits(document, edits);
    const done =
      made > 0
        ? `Made ${made === 1 ? '1 safe fix' : `${grouped(made)} safe fixes`}.`
        : 'No problem here has a safe fix.';
    const rest = left > 0 ? `${counted(left, 'error')} left.` : 'No errors left.';
    void vscode.window
      .showInformationMessage(`XML Trace: ${done} ${rest}`, ...(left > 0 ? ['Show Error'] : []))
      .then((taken) => (taken ? showNextError(document) : undefined));
  }

  return vscode.Disposable.from(
    command(FIX_ALL, fixAll),
    command(TAKE_WAY_OUT, takeWayOut),
    command(READ_AS_FRAGMENT, async (uri: vscode.Uri) => {
      const document = await vscode.workspace.openTextDocument(uri);
      await markAsFragment(document);
      documents.readAgain(document);
    }),
    registerFixProvider(actionsAt),
  );
}

async function showNextError(document: vscode.TextDocument): Promise<void> {
  await vscode.window.showTextDocument(document, findTab(document.uri)?.group.viewColumn);
  await vscode.commands.executeCommand('editor.action.marker.next');
}
