import * as vscode from 'vscode';
import { Libxml } from '../io/libxml/client';
import { webWorker } from '../io/libxml/web-worker';
import { registerFeatures } from './features';

export function activate(context: vscode.ExtensionContext): void {
  const script = vscode.Uri.joinPath(context.extensionUri, 'dist', 'libxml.js');
  registerFeatures(context, {
    libxml: new Libxml(webWorker(() => vscode.workspace.fs.readFile(script))),
  });
}
