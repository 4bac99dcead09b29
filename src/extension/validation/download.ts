/** Puts a grammar from a network into plain files and a catalog in the workspace. */
import * as vscode from 'vscode';
import { downloadGrammar } from '../../diagnose/validate/download';
import { UserError } from '../../io/user-error';
import { counted, escapeInvisible } from '../../parser/text';
import { withProgress, withoutLinks } from '../editor';
import { limitsFor, writeSetting } from '../settings';
import { catalogPathsToKeep, folderOf } from './settings';

const FOLDER = 'xml-grammars';
const CATALOG = `${FOLDER}/catalog.xml`;

async function allow(hosts: string[]): Promise<boolean> {
  const question = `Download from ${escapeInvisible(hosts.join(', '))}?`;
  const detail = `The grammar and what it includes go into the folder ${FOLDER} of this workspace.`;
  return (
    (await vscode.window.showInformationMessage(question, { modal: true, detail }, 'Download')) !==
    undefined
  );
}

export async function downloadFor(
  document: vscode.Uri,
  url: string,
  publicId: string | undefined,
): Promise<void> {
  const { fs, isTrusted } = vscode.workspace;
  const home = folderOf(document);
  if (!home || !isTrusted)
    throw new UserError('Open a trusted folder first, to keep the grammar in.');
  const catalogFile = vscode.Uri.joinPath(home, CATALOG);
  const existingCatalog = await fs.readFile(catalogFile).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => undefined,
  );
  const result = await withProgress('Downloading the grammar', (pace) =>
    downloadGrammar({ url, publicId, allow, existingCatalog, limits: limitsFor(document), pace }),
  );
  if (!result) return;

  const { files, catalog, missing } = result;
  for (const { path, bytes } of files)
    await fs.writeFile(vscode.Uri.joinPath(home, FOLDER, path), bytes);
  await fs.writeFile(catalogFile, new TextEncoder().encode(catalog));
  const catalogs = await catalogPathsToKeep(document);
  if (!catalogs.includes(CATALOG)) await writeSetting(document, 'catalogs', [...catalogs, CATALOG]);

  const lacks = missing
    .slice(0, 3)
    .map((part) => ` ${escapeInvisible(part.url)} is missing: ${part.reason}`);
  void vscode.window.showInformationMessage(
    withoutLinks(
      `XML Trace: Saved ${counted(files.length, 'file')}. The command finds them with --catalog ${CATALOG}.${lacks.join('')}`,
    ),
  );
}
