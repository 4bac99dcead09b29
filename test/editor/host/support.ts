/** Runs inside an extension host, desktop or web, so it uses nothing of Node.js. */
import * as vscode from 'vscode';

export const inWorkspace = (name) =>
  vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

export const run = (command, ...args) => vscode.commands.executeCommand(command, ...args);

export async function eventually(check) {
  for (const deadline = Date.now() + 15_000; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await new Promise((later) => setTimeout(later, 25));
  }
}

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
