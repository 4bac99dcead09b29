import * as vscode from 'vscode';
import { SourceChanged, type Bytes } from '../../io/byte-source';
import type { Edit } from '../../io/edit';
import type { Range } from '../../parser/text';
import type { Snapshot } from '../../trace/snapshot';
import type { Documents } from '../documents';
import { findTab, rangeIn } from '../editor';
import { FilesRead } from '../files-read';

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
  /** Missing for bytes. */
  readonly editor?: {
    highlight(range: Range | undefined, reveal: boolean): void;
    open(range: Range): Promise<void>;
  };
  /** Disposing of the result also frees the subject. */
  watch(listener: SubjectListener): vscode.Disposable;
}

const FILE_CHECK_MS = 1000;

export function bytesSubject(
  uri: vscode.Uri,
  bytes: Bytes,
  documents: Documents,
  encoding?: string,
): Subject {
  let filesRead: FilesRead<Bytes> | undefined;
  const onRead = (file: vscode.Uri) => filesRead?.add(bytes, file);
  const snapshot = documents.snapshotOfBytes(uri, bytes, { encoding, onRead });
  return {
    uri,
    snapshot,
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
  return {
    uri: document.uri,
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
