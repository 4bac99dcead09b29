/** The settings of validation. Where ours are empty, those of Red Hat's XML extension count. */
import * as vscode from 'vscode';
import { globTest } from '../../workspace/files/globs';
import { nameOf } from '../editor';
import { settingsFor } from '../settings';

export const VALIDATION_SETTINGS = [
  'xmlTrace.validation',
  'xmlTrace.catalogs',
  'xmlTrace.fileAssociations',
  'xml.catalogs',
  'xml.fileAssociations',
];

export const validates = (uri: vscode.Uri): boolean =>
  settingsFor(uri).get('validation.enabled') === true;

/** Whether the user has turned validation neither on nor off. */
export function isUndecided(uri: vscode.Uri): boolean {
  const { globalValue, workspaceValue, workspaceFolderValue } =
    settingsFor(uri).inspect('validation.enabled') ?? {};
  return (workspaceFolderValue ?? workspaceValue ?? globalValue) === undefined;
}

function listFor(uri: vscode.Uri, name: 'catalogs' | 'fileAssociations'): unknown[] {
  const lists = ['xmlTrace', 'xml'].map((section) =>
    vscode.workspace.getConfiguration(section, uri).get(name),
  );
  return (
    lists
      .filter((list): list is unknown[] => Array.isArray(list))
      .find((list) => list.length > 0) ?? []
  );
}

export const folderOf = (uri: vscode.Uri): vscode.Uri | undefined =>
  (vscode.workspace.getWorkspaceFolder(uri) ?? vscode.workspace.workspaceFolders?.at(0))?.uri;

/** A path or a URL in a setting, as a URL. A relative one starts at the workspace's folder. */
function urlOf(written: string, document: vscode.Uri): string {
  const beside = vscode.Uri.joinPath(document, '..');
  const folder = folderOf(document) ?? beside;
  const path = written
    .replaceAll('${workspaceFolder}', folder.path)
    .replaceAll('${fileDirname}', beside.path)
    .replaceAll('${fileBasenameNoExtension}', nameOf(document).replace(/\.[^.]*$/, ''))
    .replaceAll('\\', '/');
  if (/^[a-z][a-z\d+.-]+:/i.test(path)) return path;
  if (/^[a-z]:/i.test(path)) return vscode.Uri.file(path).toString();
  return (
    path.startsWith('/') ? folder.with({ path }) : vscode.Uri.joinPath(folder, path)
  ).toString();
}

export const catalogPaths = (uri: vscode.Uri): string[] =>
  listFor(uri, 'catalogs').filter((path) => typeof path === 'string');

export const catalogsFor = (uri: vscode.Uri): string[] =>
  catalogPaths(uri).map((path) => urlOf(path, uri));

/** The URLs of the grammars that are associated with a file. A pattern matches at any depth. */
export function associatedWith(uri: vscode.Uri): string[] {
  return listFor(uri, 'fileAssociations').flatMap((entry) => {
    const { pattern, systemId } = (entry ?? {}) as Record<string, unknown>;
    if (typeof pattern !== 'string' || typeof systemId !== 'string') return [];
    const matches = globTest(`**/${pattern.replace(/^(\*\*)?\//, '')}`);
    return matches(uri.path.replace(/^\//, '')) ? urlOf(systemId, uri) : [];
  });
}
