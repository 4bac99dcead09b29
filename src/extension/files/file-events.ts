import * as vscode from 'vscode';
import { Dependencies, type FileEvents } from '../../workspace/files/dependencies';

export const fileEvents: FileEvents = {
  watchFolderOf(file, listener) {
    const folder = vscode.Uri.joinPath(vscode.Uri.parse(file), '..');
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(folder, '*'),
    );
    for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      on((uri) => listener(uri.toString()));
    return watcher;
  },
  onDidSave: (listener) =>
    vscode.workspace.onDidSaveTextDocument(({ uri }) => listener(uri.toString())),
};

/** `Dependencies` that watches through VS Code, and takes its URIs. */
export class FilesRead<Reader> extends Dependencies<Reader> {
  constructor(onChange: (reader: Reader) => void) {
    super(fileEvents, onChange);
  }

  override add(reader: Reader, file: vscode.Uri | string): void {
    super.add(reader, file.toString());
  }

  override changed(file: vscode.Uri | string): void {
    super.changed(file.toString());
  }
}
