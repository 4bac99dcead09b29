import * as vscode from 'vscode';
import { ByteSource } from '../../io/byte-source';
import { bytesInMemory } from '../../io/bytes';
import { textBetween } from '../../io/source';
import { fileTypes, type FileTypes, type Language } from '../../workspace/files/file-types';
import type { Documents } from '../documents';

/** About as much of a first line as VS Code looks at. */
const FIRST_LINE_BYTES = 1024;

interface Manifest {
  readonly contributes?: { readonly languages?: Language[] };
}

function installedFileTypes(): FileTypes {
  return fileTypes(
    vscode.extensions.all.flatMap(
      ({ packageJSON }) => (packageJSON as Manifest).contributes?.languages ?? [],
    ),
    vscode.workspace.getConfiguration('files').get('associations') ?? {},
  );
}

/** Tests whether a file is XML without opening it in the editor, by the present languages and settings. */
export function xmlFileTest(documents: Documents): (uri: vscode.Uri) => Promise<boolean> {
  const types = installedFileTypes();
  return async (uri) =>
    types.byName(uri.path) ?? types.byFirstLine(await startOf(uri, documents).catch(() => ''));
}

async function startOf(uri: vscode.Uri, documents: Documents): Promise<string> {
  const bytes = await documents.bytesOf(uri);
  const start = await bytes.read(0, Math.min(bytes.size, FIRST_LINE_BYTES));
  return textBetween(new ByteSource(bytesInMemory(start)), 0, Infinity);
}
