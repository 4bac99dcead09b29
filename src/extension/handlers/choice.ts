/** Which code runs on a document. The user chooses it, and it is kept apart from the workspace's files. */
import * as vscode from 'vscode';
import { lineOf, wordsOf } from '../../handlers/run/command-line';
import type { Program } from '../../handlers/run/runner';
import { Pace, endsWithin, unlessCancelled } from '../../io/pace';
import { nameOf } from '../editor';
import { findFiles } from '../find-files';

const ENDINGS = ['java', 'js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];
const USES_PARSER = /org\.xml\.sax|org\.xmlpull|["']sax["']/;
/** The picker waits no longer for a search of the workspace. */
const SEARCH_MS = 2000;

export const isCode = ({ path }: vscode.Uri): boolean =>
  ENDINGS.includes(path.slice(path.lastIndexOf('.') + 1).toLowerCase());

export const isJava = (program: Program): boolean =>
  'path' in program && /\.java$/i.test(program.path);

export const titleOf = (program: Program): string =>
  'path' in program ? nameOf(vscode.Uri.file(program.path)) : lineOf(program.command);

/** Remembers each document's program. */
export class Choices {
  /** An untitled document's name is given out again, so its choice goes with the document. */
  private readonly untitled = new WeakMap<object, Program>();

  constructor(private readonly state: vscode.Memento) {}

  of({ uri, document }: RunTarget): Program | undefined {
    return document?.isUntitled
      ? this.untitled.get(document)
      : this.state.get(`handler ${uri.toString()}`);
  }

  async set({ uri, document }: RunTarget, program: Program): Promise<void> {
    if (document?.isUntitled) this.untitled.set(document, program);
    else await this.state.update(`handler ${uri.toString()}`, program);
  }
}

/** The XML to run on. A large file has no document. */
export interface RunTarget {
  readonly uri: vscode.Uri;
  readonly document?: vscode.TextDocument;
}

interface Item extends vscode.QuickPickItem {
  choose(): Program | Promise<Program | undefined>;
}

export async function chooseProgram(last: Program | undefined): Promise<Program | undefined> {
  const options = { title: 'Run Handler', placeHolder: 'The code that parses this document' };
  return (await vscode.window.showQuickPick(itemsFor(last), options))?.choose();
}

async function itemsFor(last: Program | undefined): Promise<Item[]> {
  const items: Item[] = [];
  if (last) items.push({ label: titleOf(last), description: 'as last time', choose: () => last });
  if (last && isJava(last)) {
    items.push(
      { label: `${titleOf(last)} with a class path…`, choose: () => withClassPath(last) },
      { label: `A class in ${titleOf(last)}…`, choose: () => withClass(last) },
    );
  }
  for (const uri of await likelySources()) {
    if (last && 'path' in last && last.path === uri.fsPath) continue;
    const description = vscode.workspace.asRelativePath(uri);
    items.push({ label: nameOf(uri), description, choose: () => ({ path: uri.fsPath }) });
  }
  return [
    ...items,
    { label: 'Another file…', description: 'Java, JavaScript or TypeScript', choose: browse },
    {
      label: 'A command…',
      description: 'such as java -jar app.jar',
      choose: () => askForCommand(last),
    },
  ];
}

/** The open sources, and those of the workspace that name a parser. */
async function likelySources(): Promise<vscode.Uri[]> {
  const { workspace } = vscode;
  const open = workspace.textDocuments
    .map(({ uri }) => uri)
    .filter((uri) => uri.scheme === 'file' && isCode(uri));
  const found = new Map(open.map((uri) => [uri.toString(), uri]));
  const pace = new Pace();
  const check = async (uri: vscode.Uri) => {
    if (isCode(uri) && (await namesParser(uri))) found.set(uri.toString(), uri);
    return false;
  };
  const folders = workspace.workspaceFolders ?? [];
  await endsWithin(
    unlessCancelled(Promise.all(folders.map(({ uri }) => findFiles(uri, check, pace)))),
    SEARCH_MS,
  );
  pace.cancel();
  return [...found.values()];
}

async function namesParser(uri: vscode.Uri): Promise<boolean> {
  const bytes = await vscode.workspace.fs.readFile(uri).then(undefined, () => new Uint8Array());
  return USES_PARSER.test(new TextDecoder().decode(bytes));
}

async function browse(): Promise<Program | undefined> {
  const uri = (await vscode.window.showOpenDialog({ filters: { Code: ENDINGS } }))?.at(0);
  return uri && { path: uri.fsPath };
}

async function askForCommand(last: Program | undefined): Promise<Program | undefined> {
  const line = await vscode.window.showInputBox({
    title: 'A command that parses this document',
    prompt: "It runs in the workspace's folder, without a shell.",
    value: last && 'command' in last ? lineOf(last.command) : '',
    ignoreFocusOut: true,
  });
  const command = wordsOf(line ?? '');
  return command.length > 0 ? { command } : undefined;
}

export async function withClassPath(program: Program): Promise<Program | undefined> {
  const line = await vscode.window.showInputBox({
    title: 'Class path',
    prompt:
      "Jars and folders, with spaces between them. Relative ones start at the workspace's folder.",
    value: 'path' in program ? lineOf(program.classPath ?? []) : '',
    ignoreFocusOut: true,
  });
  return line === undefined ? undefined : { ...program, classPath: wordsOf(line) };
}

async function withClass(program: Program): Promise<Program | undefined> {
  const name = await vscode.window.showInputBox({ title: 'The class to run' });
  return name === undefined ? undefined : { ...program, className: name.trim() || undefined };
}
