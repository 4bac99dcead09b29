import * as vscode from 'vscode';
import { ByteSource } from '../io/byte-source';
import { bytesInMemory, type Bytes } from '../io/bytes';
import type { Disk } from '../io/disk';
import type { Edit } from '../io/edit';
import { Cancelled } from '../io/pace';
import type { Source } from '../io/source';
import { TextSource } from '../io/text-source';
import type { ExternalId, ParserOptions } from '../parser';
import type { Position } from '../parser/text';
import { Snapshot } from '../trace/snapshot';
import { FilesRead } from '../workspace/files/files-read';
import { findDocument, nameOf, onDidCloseLastTab } from './editor';
import { isFragment } from './files/fragments';
import { PARSE_SETTINGS, engineFor, limitsFor, readsExternal } from './settings';
import { VALIDATION_SETTINGS, catalogsFor, validates } from './validation/settings';
import type { OnRead, Validation } from './validation/validator';

/** VS Code hands no longer document to an extension. */
export const LARGEST_DOCUMENT = 50 * 2 ** 20;

export interface DocumentChange {
  readonly document: vscode.TextDocument;
  /** Missing where all of it has to be parsed again. */
  readonly edit?: Edit;
  /** The cause is a setting or another file. */
  readonly isSameText?: boolean;
}

/** Keeps the snapshot of each document's current version, from the first time that it is asked for. */
export class Documents implements vscode.Disposable {
  private readonly current = new Map<
    vscode.TextDocument,
    { text: TextSource; snapshot: Snapshot }
  >();
  private readonly changed = new vscode.EventEmitter<DocumentChange>();
  private readonly filesRead = new FilesRead<vscode.TextDocument>((reader) =>
    this.readAgain(reader),
  );
  private readonly subscriptions: vscode.Disposable;
  /** A document's snapshot has been replaced. */
  readonly onDidChange = this.changed.event;

  constructor(
    readonly disk: Disk | undefined,
    readonly validation: Validation,
  ) {
    const { workspace } = vscode;
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      this.filesRead,
      workspace.onDidChangeTextDocument((event) => this.update(event)),
      workspace.onDidCloseTextDocument((document) => this.close(document)),
      onDidCloseLastTab((uri) => this.close(findDocument(uri))),
      // A document that is too long to validate while typing has its turn now.
      workspace.onDidSaveTextDocument((document) => {
        const known = this.current.get(document)?.snapshot.knownValidity;
        if (known?.some(({ code }) => code === 'not-validated')) this.readAgain(document);
      }),
      workspace.onDidGrantWorkspaceTrust(() => this.reset(() => true)),
      workspace.onDidChangeConfiguration((event) =>
        this.reset(({ uri }) =>
          [...PARSE_SETTINGS, ...VALIDATION_SETTINGS].some((name) =>
            event.affectsConfiguration(name, uri),
          ),
        ),
      ),
    );
  }

  snapshotOf(document: vscode.TextDocument): Snapshot {
    let entry = this.current.get(document);
    if (!entry) {
      const text = textOf(document);
      const onRead: OnRead = (file) => {
        if (this.current.has(document)) this.filesRead.add(document, file);
      };
      entry = { text, snapshot: this.createSnapshot(document.uri, text, onRead) };
      if (!document.isClosed) this.current.set(document, entry);
    }
    return entry.snapshot;
  }

  /** Call when something that is no setting has changed how a document is read. */
  readAgain(document: vscode.TextDocument): void {
    this.reset((each) => each === document);
  }

  /** A snapshot of bytes as a parser reads them. It is the caller's to dispose of. */
  snapshotOfBytes(
    uri: vscode.Uri,
    bytes: Bytes,
    { encoding, onRead }: { encoding?: string; onRead: OnRead },
  ): Snapshot {
    return this.createSnapshot(uri, new ByteSource(bytes, encoding), onRead);
  }

  /** A file's bytes: streamed where that is possible, and else read whole, up to a limit. */
  async bytesOf(uri: vscode.Uri): Promise<Bytes> {
    if (this.disk && uri.scheme === 'file') return this.disk.open(uri.fsPath);
    const { size } = await vscode.workspace.fs.stat(uri);
    if (size <= LARGEST_DOCUMENT) return bytesInMemory(await vscode.workspace.fs.readFile(uri));
    throw new Error(
      `${nameOf(uri)} is over the limit of 50 MB for ${this.disk ? 'a file that is not on disk' : 'the web version of VS Code'}. The desktop version and the xml-trace command stream local files of any size.`,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const document of this.current.keys()) this.forget(document);
  }

  private createSnapshot(uri: vscode.Uri, source: Source, onRead: OnRead): Snapshot {
    const catalogs = catalogsFor(uri);
    const resolve = readsExternal(uri) ? this.disk?.entityResolver(catalogs) : undefined;
    const options = {
      ...limitsFor(uri),
      fragment: isFragment(uri),
      systemId: uri.toString(),
      resolveEntity: resolve && reporting(resolve, catalogs, onRead),
    };
    const validator = (snapshot: Snapshot) => this.validation.problemsOf(uri, snapshot, onRead);
    return new Snapshot(source, engineFor(uri), options, validates(uri) ? validator : undefined);
  }

  private update({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const before = this.current.get(document);
    if (contentChanges.length === 0) return;
    this.filesRead.changed(document.uri);
    this.forget(document);
    const edit = before?.text.isWhole
      ? coveringEdit(document, contentChanges, before.text.length)
      : undefined;
    if (before && edit) {
      const { start, end, newEnd } = edit;
      const typed = new vscode.Range(
        start.line - 1,
        start.column - 1,
        newEnd.line - 1,
        newEnd.column - 1,
      );
      const text = before.text.replace(start.offset, end.offset, document.getText(typed));
      this.current.set(document, { text, snapshot: before.snapshot.edited(text, edit) });
    }
    this.changed.fire({ document, edit });
  }

  private reset(applies: (document: vscode.TextDocument) => boolean): void {
    for (const document of [...this.current.keys()].filter(applies)) {
      this.forget(document);
      this.changed.fire({ document, isSameText: true });
    }
  }

  private close(document: vscode.TextDocument | undefined): void {
    if (!document) return;
    this.forget(document);
    this.filesRead.forget(document);
  }

  private forget(document: vscode.TextDocument): void {
    this.current.get(document)?.snapshot.dispose();
    this.current.delete(document);
  }
}

type Resolver = NonNullable<ParserOptions['resolveEntity']>;

function reporting(resolve: Resolver, catalogs: readonly string[], onRead: OnRead): Resolver {
  return (id, kind) => {
    const entity = resolve(id, kind);
    const found = entity instanceof Error ? undefined : entity?.systemId;
    for (const systemId of [found ?? id.systemId, ...catalogs]) {
      const file = localFile({ ...id, systemId });
      if (file) onRead(file);
    }
    return entity;
  };
}

/** Nothing on a network share is read, so nothing there is watched. */
function localFile({ systemId, baseURI }: ExternalId): vscode.Uri | undefined {
  if (!baseURI?.startsWith('file:') || !URL.canParse(systemId, baseURI)) return undefined;
  const { protocol, host, pathname } = new URL(systemId, baseURI);
  const isLocal = protocol === 'file:' && host === '' && !/^\/(\/|%2f|%5c)/i.test(pathname);
  return isLocal ? vscode.Uri.parse(`file://${pathname}`) : undefined;
}

const lengthOf = (document: vscode.TextDocument): number =>
  document.offsetAt(document.lineAt(document.lineCount - 1).range.end);

function textOf(document: vscode.TextDocument): TextSource {
  const { version } = document;
  return new TextSource({
    length: lengthOf(document),
    fetch(offset, length) {
      if (document.version !== version) throw new Cancelled();
      return document.getText(
        new vscode.Range(document.positionAt(offset), document.positionAt(offset + length)),
      );
    },
  });
}

/**
 * One edit that covers all the changes. They usually come last first, so that each is in terms of
 * the old text. Where they do not, or the lengths do not add up, there is none.
 */
function coveringEdit(
  document: vscode.TextDocument,
  changes: readonly vscode.TextDocumentContentChangeEvent[],
  oldLength: number,
): Edit | undefined {
  const descends = changes.every(
    ({ rangeOffset, rangeLength }, i) =>
      i === 0 || rangeOffset + rangeLength <= changes[i - 1].rangeOffset,
  );
  const growth = changes.reduce((sum, { text, rangeLength }) => sum + text.length - rangeLength, 0);
  if (!descends || oldLength + growth !== lengthOf(document)) return undefined;

  const at = (offset: number, { line, character }: vscode.Position): Position => ({
    offset,
    line: line + 1,
    column: character + 1,
  });
  const first = changes[changes.length - 1];
  const end = changes[0].rangeOffset + changes[0].rangeLength;
  return {
    start: at(first.rangeOffset, first.range.start),
    end: at(end, changes[0].range.end),
    newEnd: at(end + growth, document.positionAt(end + growth)),
  };
}
