import type { ExtensionContext } from 'vscode';
import { fileBytes } from '../io/node/file-bytes';
import { inflate } from '../io/node/inflate';
import { readLocalEntity } from '../io/node/local-entities';
import { spool } from '../io/node/spool';
import { writeWhole } from '../io/node/write-whole';
import { registerFeatures } from './features';

export function activate(context: ExtensionContext): void {
  registerFeatures(context, {
    resolveEntity: readLocalEntity,
    open: fileBytes,
    write: writeWhole,
    inflate,
    spool,
  });
}
