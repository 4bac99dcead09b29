import * as vscode from 'vscode';
import { SourceChanged, type Bytes } from '../../io/bytes';
import type { Spooled } from '../../io/disk';
import type { Edit } from '../../io/edit';
import { isGzip } from '../../io/gzip';
import type { Libxml } from '../../io/libxml/client';
import type { Range } from '../../parser/text';
import type { Snapshot } from '../../trace/snapshot';
import { FilesRead } from '../../workspace/files/files-read';
import { LARGEST_DOCUMENT, type Documents } from '../documents';
import { findDocument, findTab, rangeIn } from '../editor';
import { unzip } from '../files/unzip';

/** What a subject tells the one who shows it. */
export interface SubjectListener {
  /** It has a new snapshot. */
  changed(edit?: Edit): void;
  cursorMoved(offset: number): void;
  failed(error: unknown): void;
}

/** What the panel traces: a document in an editor, or bytes that no editor shows. */
export interface Subject {
  readonly uri: vscode.Uri;
  readonly snapshot: Snapshot;
  readonly libxml: Libxml;
  /** Missing for bytes. */
  readonly editor?: {
    highlight(range: Range | undefined, reveal: boolean): void;
    /** Marks these more faintly, also in editors that are shown later. */
    highlightAll(ranges: readonly Range[]): void;
    open(range: Range): Promise<void>;
  };
  /** Disposing of the result also frees the subject. */
  watch(listener: SubjectListener): vscode.Disposable;
}

const FILE_CHECK_MS = 1000;

/** The document in an editor where that shows what a parser reads, and else the file's bytes. */
export async function subjectAt(uri: vscode.Uri, documents: Documents): Promise<Subject> {
  const open = findDocument(uri);
  const bytes =
    open?.isDirty || open?.isUntitled
      ? undefined
      : await documents.bytesOf(uri).catch(() => undefined);
  if (!bytes || !(await isGzip(bytes).catch(() => false))) {
    // VS Code also refuses a file that it takes for binary, and the bytes then tell what is wrong.
    const document =
      open ??
      ((await isLarge(uri))
        ? undefined
        : await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined));
    if (document && !(bytes && isUndecoded(document))) return documentSubject(document, documents);
  }
  const content = await unzip(bytes ?? (await documents.bytesOf(uri)), documents.disk, uri);
  return bytesSubject(uri, content, documents);
}

/** VS Code cannot decode ISO-2022-JP. */
export const isUndecoded = (document: vscode.TextDocument): boolean =>
  /^<\?xml[^>]*["'](cs)?ISO-?2022-?JP/i.test(document.getText(new vscode.Range(0, 0, 0, 200)));

export async function isLarge(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    ({ size }) => size > LARGEST_DOCUMENT,
    () => false,
  );
}

export function bytesSubject(
  uri: vscode.Uri,
  { bytes, dispose }: Spooled,
  documents: Documents,
  encoding?: string,
): Subject {
  let filesRead: FilesRead<Bytes> | undefined;
  const onRead = (file: vscode.Uri) => filesRead?.add(bytes, file);
  const snapshot = documents.snapshotOfBytes(uri, bytes, { encoding, onRead });
  return {
    uri,
    snapshot,
    libxml: documents.validation.libxml,
    watch(listener) {
      filesRead = new FilesRead(() =>
        listener.failed(new SourceChanged('A DTD or entity of the file has changed on disk.')),
      );
      const check = () => bytes.read(0, 0).catch((error: unknown) => listener.failed(error));
      const timer = setInterval(() => void check(), FILE_CHECK_MS);
      return new vscode.Disposable(() => {
        clearInterval(timer);
        filesRead?.dispose();
        filesRead = undefined;
        snapshot.dispose();
        dispose?.();
      });
    },
  };
}

export function documentSubject(document: vscode.TextDocument, documents: Documents): Subject {
  const { window } = vscode;
  const editors = () => window.visibleTextEditors.filter((each) => each.document === document);
  const decoration = window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('editor.findMatchHighlightBorder'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.findMatchForeground'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  const faint = window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.wordHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.wordHighlightForeground'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  let faintRanges: vscode.Range[] = [];
  const showFaint = () => editors().forEach((each) => each.setDecorations(faint, faintRanges));
  return {
    uri: document.uri,
    libxml: documents.validation.libxml,
    get snapshot() {
      return documents.snapshotOf(document);
    },
    editor: {
      highlight(range, reveal) {
        const ranges = range ? [rangeIn(document, range)] : [];
        for (const editor of editors()) {
          editor.setDecorations(decoration, ranges);
          if (reveal && range)
            editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
        }
      },
      highlightAll(ranges) {
        faintRanges = ranges.map((range) => rangeIn(document, range));
        showFaint();
      },
      async open(range) {
        const viewColumn = findTab(document.uri)?.group.viewColumn ?? vscode.ViewColumn.One;
        await window.showTextDocument(document, {
          viewColumn,
          selection: rangeIn(document, range),
        });
      },
    },
    watch(listener) {
      const moved = ({ selection }: vscode.TextEditor) =>
        listener.cursorMoved(document.offsetAt(selection.start));
      editors().slice(0, 1).forEach(moved);
      return vscode.Disposable.from(
        decoration,
        faint,
        window.onDidChangeVisibleTextEditors(showFaint),
        documents.onDidChange(
          (change) => change.document === document && listener.changed(change.edit),
        ),
        window.onDidChangeTextEditorSelection(
          ({ textEditor }) => textEditor.document === document && moved(textEditor),
        ),
      );
    },
  };
}
