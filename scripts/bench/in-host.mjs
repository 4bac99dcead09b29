// Runs inside the extension host, in place of a test suite, and leaves results.json in the workspace.
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';

const inWorkspace = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const command = vscode.commands.executeCommand;

/**
 * The longest time for which a timer could not run during `work`. Time in which the process was not
 * running at all does not count, since the browser competes with it for the cores.
 */
async function longestBlock(work) {
  const clocks = () => [
    performance.now(),
    (process.cpuUsage().user + process.cpuUsage().system) / 1000,
  ];
  let last = clocks();
  let longest = 0;
  const timer = setInterval(() => {
    const now = clocks();
    longest = Math.max(longest, Math.min(now[0] - last[0], now[1] - last[1]));
    last = now;
  }, 1);
  await work();
  await sleep(3000);
  clearInterval(timer);
  return longest;
}

async function blocks(name) {
  // It is opened as plain text, so that VS Code's own copying of it into the host is not counted.
  const editor = await vscode.window.showTextDocument(inWorkspace(name));
  const { document } = editor;
  await sleep(3000);
  const opening = await longestBlock(async () => {
    await vscode.languages.setTextDocumentLanguage(document, 'xml');
    await command('xmlTrace.showEvents');
    await command('vscode.executeDocumentSymbolProvider', document.uri);
  });
  const middle = new vscode.Position(document.lineCount >> 1, 0);
  const typing = await longestBlock(async () => {
    for (const [i, character] of [...'<new a="1">x</new>'].entries()) {
      const at = middle.translate(0, i);
      await editor.edit((edit) => edit.insert(at, character));
      await command('vscode.executeHoverProvider', document.uri, at);
      await sleep(200);
    }
  });
  await command('workbench.action.revertAndCloseActiveEditor');
  await command('workbench.action.closeAllEditors');
  return { opening, typing };
}

async function liveMemory() {
  setFlagsFromString('--expose-gc');
  await sleep(2000);
  runInNewContext('gc')();
  await sleep(200);
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** With the `vscode.open` command, since the API would hold each document for three minutes. */
async function twentyDocuments() {
  const before = await liveMemory();
  for (let i = 0; i < 20; i++) {
    const uri = inWorkspace(`copy-${i}.xml`);
    await command('vscode.open', uri, { preview: false, viewColumn: 1 });
    await command('xmlTrace.showEvents', uri);
    await command('vscode.executeHoverProvider', uri, new vscode.Position(100, 4));
  }
  const open = await liveMemory();
  await command('workbench.action.closeAllEditors');
  return { before, open, after: await liveMemory() };
}

export async function run() {
  await sleep(5000);
  const start = performance.now();
  await vscode.extensions.getExtension('xml-trace.xml-event-trace').activate();
  const results = { activation: performance.now() - start, blocks: [] };
  for (let i = 0; existsSync(inWorkspace(`typed-${i}.txt`).fsPath); i++) {
    results.blocks.push(await blocks(`typed-${i}.txt`));
    // After the first and smallest, because the API holds each of these documents for minutes.
    results.memory ??= await twentyDocuments();
  }
  writeFileSync(inWorkspace('results.json').fsPath, JSON.stringify(results));
}
