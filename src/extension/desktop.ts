import type { ExtensionContext } from 'vscode';
import { fileBytes } from '../node/file-bytes';
import { readLocalEntity } from '../node/local-entities';
import { writeWhole } from '../node/write-whole';
import { registerFeatures } from './features';

export function activate(context: ExtensionContext): void {
  registerFeatures(context, { resolveEntity: readLocalEntity, open: fileBytes, write: writeWhole });
}
