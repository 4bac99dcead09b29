import type { ExtensionContext } from 'vscode';
import { registerFeatures } from './features';

export function activate(context: ExtensionContext): void {
  registerFeatures(context);
}
