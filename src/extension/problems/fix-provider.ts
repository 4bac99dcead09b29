import * as vscode from 'vscode';
import { unlessCancelled } from '../../io/pace';
import { XML_LANGUAGES, isXml } from '../editor';
import { isEnabled } from '../settings';
import type { ShownProblem } from './diagnostics';

const MOST_OFFERED = 10;

/** The problems whose fixes are offered at `range`. */
export const problemsAt = (all: readonly ShownProblem[], range: vscode.Range): ShownProblem[] =>
  all.filter((shown) => shown.range.intersection(range)).slice(0, MOST_OFFERED);

/** Offers quick fixes in the documents whose problems are shown. */
export function registerFixProvider(
  actionsAt: (document: vscode.TextDocument, range: vscode.Range) => Promise<vscode.CodeAction[]>,
): vscode.Disposable {
  return vscode.languages.registerCodeActionsProvider(
    XML_LANGUAGES,
    {
      provideCodeActions: (document, range) =>
        isXml(document) && isEnabled('diagnostics', document)
          ? unlessCancelled(actionsAt(document, range))
          : undefined,
    },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}
