/** Runs inside an extension host, desktop or web, so it uses nothing of Node.js. */
import * as vscode from 'vscode';
import { eventually } from '../../../scripts/lib/waiting.mjs';
import { deferred } from '../../support/deferred';

export { eventually };

export const inWorkspace = (name) =>
  vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

export const run = (command, ...args) => vscode.commands.executeCommand(command, ...args);

/** Opens an untitled document. A | in the text marks the cursor. */
export async function openText(marked, language = 'xml') {
  const content = marked.replace('|', '');
  // A name that was in use a moment ago may still have a backup, which VS Code prefers to `content`.
  const document = await eventually(async () => {
    const opened = await vscode.workspace.openTextDocument({ content, language });
    if (opened.getText() !== content) throw new Error(`${opened.uri} has other text.`);
    return opened;
  });
  const editor = await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
  const cursor = document.positionAt(Math.max(0, marked.indexOf('|')));
  editor.selection = new vscode.Selection(cursor, cursor);
  return editor;
}

const untitledNames = new Set();
vscode.workspace.onDidOpenTextDocument(
  ({ isUntitled, uri }) => isUntitled && untitledNames.add(uri.path),
);

/**
 * VS Code deletes the backup of a closed untitled document some time later, and until then gives that
 * text to the next document of the same name. After this, the next one has a name that is new.
 */
export async function takeUsedNames() {
  const used = new Set(untitledNames);
  for (let name; name === undefined || used.has(name);)
    name = (await vscode.workspace.openTextDocument()).uri.path;
}

/** Each character of `bytes` stands for one byte. */
export async function writeFile(name, bytes) {
  await vscode.workspace.fs.writeFile(
    inWorkspace(name),
    Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
  );
  return inWorkspace(name);
}

export const openFile = async (name, bytes) =>
  vscode.window.showTextDocument(await writeFile(name, bytes));

export const faultsIn = ({ uri }) =>
  vscode.languages
    .getDiagnostics(uri)
    .map(({ range: { start }, code }) => `${start.line + 1}:${start.character + 1} ${code}`);

/**
 * Keeps the answer to the extension's next `workspace.fs[method]` for `uri` from it until `release`,
 * as a slow disk would. `reached` says when that answer is there.
 */
export function holdAnswer(method, uri) {
  const { workspace } = vscode;
  const { fs } = workspace;
  const use = (value) => Object.defineProperty(workspace, 'fs', { value });
  const [reached, released] = [deferred(), deferred()];
  async function held(asked) {
    if (asked.path.replace(/\/$/, '') !== uri.path) return fs[method](asked);
    use(fs);
    const answer = await fs[method](asked);
    reached.resolve();
    await released.promise;
    return answer;
  }
  use({ ...fs, [method]: held });
  return { reached: reached.promise, release: released.resolve };
}

const changed = new Set();

export async function configure(name, value) {
  changed.add(name);
  await vscode.workspace
    .getConfiguration('xmlTrace')
    .update(name, value, vscode.ConfigurationTarget.Workspace);
}

export async function cleanUp() {
  for (const name of [...changed]) await configure(name, undefined);
  changed.clear();
  vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await run('workbench.action.revertAndCloseActiveEditor');
  }
  await run('workbench.action.closeAllEditors');
}
