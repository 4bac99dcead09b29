import picomatch from 'picomatch/posix';
import * as vscode from 'vscode';
import type { Pace } from '../io/pace';
import { NOT_DOCUMENTS, XML_LANGUAGES } from './editor';

/** An extension sees only those others that run in the same host, so these are always counted. */
const COMMON = [
  '.xml',
  '.xsd',
  '.xsl',
  '.xslt',
  '.svg',
  '.rss',
  '.atom',
  '.wsdl',
  '.xaml',
  '.csproj',
];
/** Far more often than XML, the last two are PyTorch models and Corel images. */
const DOUBTFUL = [...NOT_DOCUMENTS, '.pt', '.cpt'];

interface Manifest {
  readonly contributes?: { readonly languages?: { id: string; extensions?: string[] }[] };
}

/** Tells XML files by their names, going by the languages that are installed. */
export function xmlFileTest(): (uri: vscode.Uri) => boolean {
  const contributed = vscode.extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.languages ?? [])
    .flatMap(({ id, extensions = [] }) => (XML_LANGUAGES.includes(id) ? extensions : []));
  const endings = [...COMMON, ...contributed].filter((end) => !DOUBTFUL.includes(end));
  return ({ path }) => endings.some((end) => path.toLowerCase().endsWith(end));
}

/** It reads folders itself, because `findFiles` finds nothing in a workspace without a search provider. */
export async function findXmlFiles(folder: vscode.Uri, pace: Pace): Promise<vscode.Uri[]> {
  const isXmlFile = xmlFileTest();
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
      else if (type & vscode.FileType.File && isXmlFile(uri)) found.push(uri);
    }
    await pace.breathe();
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
  const active = globs.flatMap(([glob, on]) => (on === true && glob.replace(/\/$/, '')) || []);
  return picomatch(active, { dot: true });
}
