import type * as vscode from 'vscode';
import type { Disk } from '../io/disk';
import { registerCommands } from './commands';
import { registerDebugger } from './debug';
import { Documents } from './documents';
import { registerHover } from './hover';
import { registerOutline } from './outline';
import { Panel } from './panel/panel';
import { registerCheckAll } from './problems/check-all';
import { registerDiagnostics } from './problems/diagnostics';
import { registerQuickFixes } from './problems/quick-fixes';

/** Connects every feature to the snapshots that `Documents` keeps. */
export function registerFeatures(context: vscode.ExtensionContext, disk?: Disk): void {
  const documents = new Documents(disk);
  const panel = new Panel(context.extensionUri, documents);
  context.subscriptions.push(
    documents,
    panel,
    registerDiagnostics(documents),
    registerQuickFixes(documents),
    registerCheckAll(documents),
    registerHover(documents, panel),
    registerOutline(documents),
    registerDebugger(documents, panel),
    registerCommands(context.extensionUri, documents, panel),
  );
}
