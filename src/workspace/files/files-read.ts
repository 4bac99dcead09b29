import * as vscode from 'vscode';

const folderOf = (file: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(file, '..');

/** Some file systems ignore case, and one parse too many does no harm where they do not. */
const keyOf = (file: vscode.Uri): string => file.toString().toLowerCase();

/**
 * Remembers the other files that each reader has read, such as a document's DTD, and calls
 * `onChange` when one of them is written, created or deleted, inside the workspace or outside it.
 */
export class FilesRead<Reader> implements vscode.Disposable {
  private readonly files = new Map<Reader, Map<string, vscode.Uri>>();
  /** By folder, since a grammar is often dozens of files in one. */
  private readonly watchers = new Map<string, vscode.Disposable>();
  // A save is known at once, and even where a file system cannot be watched.
  private readonly saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => this.changed(uri));

  constructor(private readonly onChange: (reader: Reader) => void) {}

  /** The file need not exist yet. */
  add(reader: Reader, file: vscode.Uri): void {
    const files = this.files.get(reader) ?? new Map<string, vscode.Uri>();
    this.files.set(reader, files.set(keyOf(file), file));
    const folder = folderOf(file);
    if (!this.watchers.has(folder.toString()))
      this.watchers.set(folder.toString(), this.watch(folder));
  }

  forget(reader: Reader): void {
    if (this.files.delete(reader)) this.dropIdleWatchers();
  }

  clear(): void {
    this.files.clear();
    this.dropIdleWatchers();
  }

  dispose(): void {
    this.saves.dispose();
    this.clear();
  }

  private watch(folder: vscode.Uri): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(folder, '*'),
    );
    for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      on((file) => this.changed(file));
    return watcher;
  }

  /** Call for a change that is not on disk yet. */
  changed(file: vscode.Uri): void {
    const key = keyOf(file);
    for (const [reader, files] of [...this.files]) if (files.has(key)) this.onChange(reader);
  }

  private dropIdleWatchers(): void {
    const files = [...this.files.values()].flatMap((each) => [...each.values()]);
    const needed = new Set(files.map((file) => folderOf(file).toString()));
    for (const [folder, watcher] of this.watchers) {
      if (needed.has(folder)) continue;
      watcher.dispose();
      this.watchers.delete(folder);
    }
  }
}
