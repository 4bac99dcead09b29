/** Which documents are read as fragments, with many roots. */
import * as vscode from 'vscode';
import { globTest } from '../../workspace/files/globs';
import { findDocument, nameOf } from '../editor';
import { settingsFor, writeSetting } from '../settings';

/** The untitled documents that are fragments. They have no path to put in the setting. */
const untitled = new WeakSet<vscode.TextDocument>();

const relativePath = (uri: vscode.Uri): string =>
  vscode.workspace.getWorkspaceFolder(uri) ? vscode.workspace.asRelativePath(uri, false) : uri.path;

function patternsFor(uri: vscode.Uri): string[] {
  const patterns = settingsFor(uri).get('fragments');
  return Array.isArray(patterns) ? patterns.map(String) : [];
}

export function isFragment(uri: vscode.Uri): boolean {
  const document = findDocument(uri);
  if (document && untitled.has(document)) return true;
  return patternsFor(uri).some((glob) => [nameOf(uri), relativePath(uri)].some(globTest(glob)));
}

/** Adds the file to the setting. */
export async function markAsFragment(document: vscode.TextDocument): Promise<void> {
  const { uri } = document;
  if (document.isUntitled) return void untitled.add(document);
  const literal = relativePath(uri).replace(/[*?[{]/g, '[$&]');
  await writeSetting(uri, 'fragments', [...patternsFor(uri), literal]);
}
