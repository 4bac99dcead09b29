/** Stops listening, or watching. */
export interface Subscription {
  dispose(): void;
}

/** Here and in `workspace/problems`, a file is named by its URI, as the editor spells it. */
export type FileListener = (file: string) => void;

/** How the editor tells of changes to files. */
export interface FileEvents {
  /** Reports each file in the same folder as `file` that is written, created or deleted. */
  watchFolderOf(file: string, listener: FileListener): Subscription;
  /** Reports a save at once, also in a file system that cannot be watched. */
  onDidSave(listener: FileListener): Subscription;
}

/** The URI without the last part of its path. */
const folderOf = (file: string): string => file.replace(/[^/?#]*(?=[?#]|$)/, '');

/** Some file systems ignore case. On the others, a needless parse does no harm. */
const keyOf = (file: string): string => file.toLowerCase();

/**
 * Remembers the other files that each reader has read, such as a document's DTD, and calls
 * `onChange` when one of them is written, created or deleted, inside the workspace or outside it.
 */
export class Dependencies<Reader> {
  /** For each reader, its files by `keyOf`. */
  private readonly files = new Map<Reader, Map<string, string>>();
  /** One for each folder, because a schema or DTD is often dozens of files in the same folder. */
  private readonly watchers = new Map<string, Subscription>();
  private readonly saves: Subscription;
  private isDisposed = false;

  constructor(
    private readonly events: FileEvents,
    private readonly onChange: (reader: Reader) => void,
  ) {
    this.saves = events.onDidSave((file) => this.changed(file));
  }

  /** The file need not exist yet. */
  add(reader: Reader, file: string): void {
    if (this.isDisposed) return;
    const files = this.files.get(reader) ?? new Map<string, string>();
    this.files.set(reader, files.set(keyOf(file), file));
    const folder = folderOf(file);
    if (this.watchers.has(folder)) return;
    const watcher = this.events.watchFolderOf(file, (each) => this.changed(each));
    this.watchers.set(folder, watcher);
  }

  /** Call for a change that is not on disk yet. */
  changed(file: string): void {
    const key = keyOf(file);
    for (const [reader, files] of [...this.files]) if (files.has(key)) this.onChange(reader);
  }

  forget(reader: Reader): void {
    if (this.files.delete(reader)) this.dropUnusedWatchers();
  }

  clear(): void {
    this.files.clear();
    this.dropUnusedWatchers();
  }

  dispose(): void {
    this.isDisposed = true;
    this.saves.dispose();
    this.clear();
  }

  private dropUnusedWatchers(): void {
    const files = [...this.files.values()].flatMap((each) => [...each.values()]);
    const needed = new Set(files.map(folderOf));
    for (const [folder, watcher] of this.watchers) {
      if (needed.has(folder)) continue;
      watcher.dispose();
      this.watchers.delete(folder);
    }
  }
}
