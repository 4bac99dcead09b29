import type * as vscode from 'vscode';
import type { Runner } from '../handlers/run/runner';
import type { Disk } from '../io/disk';
import { registerCommands } from './commands';
import { registerDebugger } from './debug';
import { Documents } from './documents';
import { registerHandlers } from './handlers/commands';
import { Runs } from './handlers/runs';
import { registerHover } from './hover';
import { registerOutline } from './outline';
import { Panel } from './panel/panel';
import { registerCheckAll } from './problems/check-all';
import { registerDiagnostics } from './problems/diagnostics';
import { registerQuickFixes } from './problems/quick-fixes';

/** Connects every feature to the snapshots that `Documents` keeps. */
export function registerFeatures(
  context: vscode.ExtensionContext,
  disk?: Disk,
  runner?: Runner,
): void {
  const documents = new Documents(disk);
  const runs = new Runs();
  const panel = new Panel(context.extensionUri, documents, runs);
  context.subscriptions.push(
    documents,
    runs,
    panel,
    registerDiagnostics(documents),
    registerQuickFixes(documents),
    registerCheckAll(documents),
    registerHover(documents, panel),
    registerOutline(documents),
    registerDebugger(documents, panel),
    registerHandlers(context, panel, runner),
    registerCommands(context.extensionUri, documents, panel),
  );
}
