import type { ExtensionContext } from 'vscode';
import { nodeRunner } from '../handlers/node/runner';
import { fileBytes } from '../io/node/file-bytes';
import { inflate } from '../io/node/inflate';
import { localFiles, readLocalEntity } from '../io/node/local-entities';
import { spool } from '../io/node/spool';
import { writeWhole } from '../io/node/write-whole';
import { registerFeatures } from './features';

export function activate(context: ExtensionContext): void {
  const disk = {
    resolveEntity: readLocalEntity,
    ...localFiles,
    open: fileBytes,
    write: writeWhole,
    inflate,
    spool,
  };
  registerFeatures(context, disk, nodeRunner(context.asAbsolutePath('probes')));
}
