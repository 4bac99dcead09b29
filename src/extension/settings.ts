import * as vscode from 'vscode';
import { DOWNLOAD_LIMITS, type DownloadLimits } from '../io/download';
import { GZIP_LIMITS, type GzipLimits } from '../io/gzip';
import { DEFAULT_LIMITS, type Limits } from '../parser/problems';
import { LABEL_NAMES, type OutlineOptions } from '../shape/outline/outline';
import type { Engine } from '../trace/event';

/** The settings that change what a parse gives. */
export const PARSE_SETTINGS = [
  'xmlTrace.engine',
  'xmlTrace.external',
  'xmlTrace.fragments',
  'xmlTrace.limits',
];

const MAX_SYMBOLS = 5000;

export const settingsFor = (scope?: vscode.ConfigurationScope): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('xmlTrace', scope);

const read = (name: string, scope?: vscode.ConfigurationScope): unknown =>
  settingsFor(scope).get(name);

/** Writes to the settings of the file's folder, or else to the workspace's, or else to the user's. */
export async function writeSetting(uri: vscode.Uri, name: string, value: unknown): Promise<void> {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const { workspace } = vscode;
  const outside = workspace.workspaceFolders ? Workspace : Global;
  const target = workspace.getWorkspaceFolder(uri) ? WorkspaceFolder : outside;
  await settingsFor(uri).update(name, value, target);
}

/** VS Code flags a value that does not fit the schema, but hands it over all the same. */
const atLeast = (least: number, value: unknown, fallback: number): number =>
  typeof value === 'number' && value >= least ? value : fallback;

export const engineFor = (uri: vscode.Uri): Engine =>
  read('engine', uri) === 'sax' ? 'sax' : 'builtin';

export const prefersTab = (): boolean => read('panel.location') === 'editor';

export const readsExternal = (uri: vscode.Uri): boolean =>
  vscode.workspace.isTrusted && read('external', uri) === true;

export function isEnabled(
  feature: 'diagnostics' | 'hover' | 'outline',
  document: vscode.TextDocument,
): boolean {
  return read(`${feature}.enabled`, document) !== false;
}

export function limitsFor(uri?: vscode.Uri): Limits & DownloadLimits & GzipLimits {
  const given = read('limits', uri) as Partial<Record<string, unknown>> | null;
  const limits = { ...DEFAULT_LIMITS, ...DOWNLOAD_LIMITS, ...GZIP_LIMITS };
  for (const name of Object.keys(limits) as (keyof typeof limits)[]) {
    limits[name] = atLeast(name === 'maxRedirects' ? 0 : 1, given?.[name], limits[name]);
  }
  return limits;
}

export function outlineOptions(scope: vscode.ConfigurationScope): OutlineOptions {
  const labels = read('outline.labels', scope);
  return {
    labelNames: Array.isArray(labels) ? labels.map(String) : LABEL_NAMES,
    maxSymbols: atLeast(1, read('outline.maxSymbols', scope), MAX_SYMBOLS),
  };
}
