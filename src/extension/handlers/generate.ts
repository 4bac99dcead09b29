import * as vscode from 'vscode';
import { TARGETS, generateHandler, type Target } from '../../handlers/generate';
import { UserError } from '../../io/user-error';
import type { Table } from '../../shape/records/table';
import type { Structure } from '../../shape/structure/structure';
import { malformedWarning } from '../../shape/structure/warnings';

/** Opens a new editor with code that reads the table's records. Without a target, it asks for one. */
export async function openHandler(
  structure: Structure,
  table: Table,
  given?: Target,
): Promise<void> {
  const warning = malformedWarning(structure);
  if (warning) throw new UserError(`${warning} Mend it first.`);
  const target = given && Object.hasOwn(TARGETS, given) ? given : await askForTarget(table);
  if (!target) return;
  const content = generateHandler(target, structure, table);
  const document = await vscode.workspace.openTextDocument({
    content,
    language: TARGETS[target].language,
  });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
}

async function askForTarget({ record }: Table): Promise<Target | undefined> {
  const items = Object.entries(TARGETS).map(([target, { title }]) => ({
    label: title,
    target: target as Target,
  }));
  const placeHolder = `A handler for the records at ${record.path}`;
  return (await vscode.window.showQuickPick(items, { placeHolder }))?.target;
}
