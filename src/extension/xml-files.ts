import * as vscode from 'vscode';
import { ByteSource, bytesInMemory } from '../io/byte-source';
import type { Pace } from '../io/pace';
import { textBetween } from '../io/source';
import type { Documents } from './documents';
import { fileTypes, type FileTypes, type Language } from './file-types';
import { globTest } from './globs';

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

/** Tells XML files without opening them in the editor, going by the present languages and settings. */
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

/** It reads folders itself, because `findFiles` finds nothing in a workspace without a search provider. */
export async function findXmlFiles(
  folder: vscode.Uri,
  documents: Documents,
  pace: Pace,
): Promise<vscode.Uri[]> {
  const isXmlFile = xmlFileTest(documents);
  const isExcluded = exclusionTest(folder);
  const found: vscode.Uri[] = [];
  const todo = [''];
  for (let path = todo.pop(); path !== undefined; path = todo.pop()) {
    const parent = vscode.Uri.joinPath(folder, path);
    // A folder that cannot be read is one that the Explorer cannot show either.
    const entries = await vscode.workspace.fs.readDirectory(parent).then(undefined, () => []);
    for (const [name, type] of entries) {
      const uri = vscode.Uri.joinPath(parent, name);
      if (isExcluded(path + name)) continue;
      // A link to a folder has another type, so no circle is followed.
      if (type === vscode.FileType.Directory) todo.push(`${path}${name}/`);
      else if (type & vscode.FileType.File && (await isXmlFile(uri))) found.push(uri);
      await pace.breathe();
    }
  }
  return found;
}

/** What the user has excluded from the Explorer or from searches, which by default has node_modules. */
function exclusionTest(folder: vscode.Uri): (relativePath: string) => boolean {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const globs = Object.entries({
    ...settings.get<object>('files.exclude'),
    ...settings.get<object>('search.exclude'),
  });
  const tests = globs.flatMap(([glob, on]) => (on === true ? globTest(glob) : []));
  return (path) => tests.some((matches) => matches(path));
}
