import type { ExtensionContext } from 'vscode';
import { fileBytes } from '../io/node/file-bytes';
import { readLocalEntity } from '../io/node/local-entities';
import { writeWhole } from '../io/node/write-whole';
import { registerFeatures } from './features';

export function activate(context: ExtensionContext): void {
  registerFeatures(context, { resolveEntity: readLocalEntity, open: fileBytes, write: writeWhole });
}
