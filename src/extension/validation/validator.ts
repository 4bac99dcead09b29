/** Gives validation the editor's settings and files. */
import * as vscode from 'vscode';
import { validate } from '../../diagnose/validate';
import { findGrammars, grammarToOffer } from '../../diagnose/validate/grammars';
import type { Grammar, ReadFile } from '../../diagnose/validate/request';
import { MOST_FOR_SCHEMA, MOST_FOR_SCHEMA_WHILE_TYPING } from '../../diagnose/validate/xsd';
import type { Disk } from '../../io/disk';
import type { Libxml } from '../../io/libxml/client';
import { messageOf } from '../../io/user-error';
import type { Problem } from '../../parser/problems';
import type { Snapshot } from '../../trace/snapshot';
import { MOST_PROBLEMS } from '../../trace/trace';
import { findDocument } from '../editor';
import { associatedWith, catalogsFor, folderOf, onMissingCatalog } from './settings';

/** Gets each other file that is read, or that is looked for and not found. */
export type OnRead = (file: vscode.Uri) => void;

export class Validation {
  constructor(
    private readonly disk: Disk | undefined,
    readonly libxml: Libxml,
  ) {}

  grammarsOf(uri: vscode.Uri, snapshot: Snapshot): Promise<Grammar[]> {
    return findGrammars(this.request(uri, snapshot, () => {}));
  }

  toOffer(uri: vscode.Uri, snapshot: Snapshot): Promise<Grammar | undefined> {
    return grammarToOffer(this.request(uri, snapshot, () => {}));
  }

  /** The first MOST_PROBLEMS. A missing schema or DTD is not reported, because the setting covers many files. */
  async problemsOf(uri: vscode.Uri, snapshot: Snapshot, onRead: OnRead): Promise<Problem[]> {
    const mostForSchema = findDocument(uri)?.isDirty
      ? MOST_FOR_SCHEMA_WHILE_TYPING
      : MOST_FOR_SCHEMA;
    const found: Problem[] = [];
    for await (const { problems } of validate({
      ...this.request(uri, snapshot, onRead),
      libxml: this.libxml,
      mostForSchema,
    })) {
      found.push(...problems.slice(0, MOST_PROBLEMS));
      if (found.length >= MOST_PROBLEMS) break;
      await snapshot.pace.breathe();
    }
    return found.filter(({ code }) => code !== 'no-grammar').slice(0, MOST_PROBLEMS);
  }

  private request(uri: vscode.Uri, { source, options, pace }: Snapshot, onRead: OnRead) {
    const read: ReadFile = (url) =>
      this.read(vscode.Uri.parse(url), uri, onRead).catch(
        (error: unknown) => new Error(messageOf(error)),
      );
    return {
      source,
      options,
      pace,
      read,
      catalogs: catalogsFor(uri),
      onMissingCatalog: onMissingCatalog(uri),
      given: associatedWith(uri),
      overrides: false,
    };
  }

  /** A schema or DTD with unsaved changes is read from its editor. */
  private async read(
    file: vscode.Uri,
    document: vscode.Uri,
    onRead: OnRead,
  ): Promise<Uint8Array | Error> {
    const { workspace } = vscode;
    if (!workspace.isTrusted) return new Error('grammars are read only in a trusted workspace.');
    const home = folderOf(document) ?? document;
    const isInWorkspaceFileSystem =
      file.scheme === home.scheme &&
      file.authority === home.authority &&
      !/^(https?|file)$/.test(file.scheme);
    const disk = file.scheme === 'file' ? this.disk : undefined;
    if (!disk && !isInWorkspaceFileSystem)
      return new Error('only files of this workspace are read.');
    if (isInWorkspaceFileSystem || file.authority === '') onRead(file);
    const open = findDocument(file);
    if (open?.isDirty) return workspace.encode(open.getText(), { encoding: open.encoding });
    return disk ? disk.readFile(file.toString()) : workspace.fs.readFile(file);
  }
}
