/** The editor ignores the declared encoding and hides bad bytes, so a saved file is read again. */
import * as vscode from 'vscode';
import { checkBytes, type BytesFinding } from '../../diagnose/explain/bytes';
import { declareEncoding } from '../../diagnose/fixes/declare-encoding';
import { detailOf } from '../../parser/problems';
import type { Snapshot } from '../../trace/snapshot';
import type { Documents } from '../documents';
import { applyEdits } from '../editor';
import { editorEncoding, encodingName } from './encodings';

const checked = new WeakMap<
  Snapshot,
  { encoding: string; finding: Promise<BytesFinding | undefined> }
>();
const saved = new WeakSet<vscode.TextDocument>();

/** Call when a document has been written, since the same text may now be other bytes. */
export function forgetSavedBytes(document: vscode.TextDocument): void {
  saved.add(document);
}

/** How a parser's reading of the file departs from the editor's, if the document is saved and it does. */
export async function savedBytesOf(
  document: vscode.TextDocument,
  documents: Documents,
): Promise<BytesFinding | undefined> {
  const { isDirty, isUntitled, encoding, uri } = document;
  if (isDirty || isUntitled) return undefined;
  const snapshot = documents.snapshotOf(document);
  let known = checked.get(snapshot);
  if (saved.delete(document) || known?.encoding !== encoding) {
    const finding = documents.bytesOf(uri).then(
      (bytes) => checkBytes(bytes, snapshot, encodingName(encoding)),
      // A virtual document, or one whose file is gone, has only its text.
      () => undefined,
    );
    checked.set(snapshot, (known = { encoding, finding }));
  }
  return known.finding;
}

/** What mends a finding: first to read the file again in one encoding, then to declare one. */
export interface WayOut {
  readonly title: string;
  readonly reopenAs?: string;
  readonly declare?: string;
}

export function waysOut(
  document: vscode.TextDocument,
  { cause, parserEncoding }: BytesFinding,
): WayOut[] {
  const shownAs = encodingName(document.encoding);
  const declare = (name: string): WayOut => ({
    title: `Declare encoding="${name}"`,
    declare: name,
  });
  switch (cause?.code) {
    case 'bad-byte': {
      const likely = detailOf(cause, 'likely-encoding')?.encoding ?? '';
      const reopenAs = editorEncoding(likely);
      if (reopenAs === document.encoding) return [declare(likely)];
      return reopenAs
        ? [{ title: `Reopen as ${likely} and declare it`, reopenAs, declare: likely }]
        : [];
    }
    case 'decoded-differently': {
      const reopenAs = editorEncoding(parserEncoding);
      const ways = reopenAs ? [{ title: `Reopen as ${parserEncoding}`, reopenAs }] : [];
      return losesBytes(document) ? ways : [...ways, declare(shownAs)];
    }
    case undefined:
      return [];
    default:
      return losesBytes(document) ? [] : [declare(shownAs)];
  }
}

/** Saving such a text would keep neither the bytes that it could not read nor their shifts. */
const losesBytes = (document: vscode.TextDocument): boolean =>
  ['\ufffd', '\x1b'].some((character) => document.getText().includes(character));

export async function takeWayOut(uri: vscode.Uri, { reopenAs, declare }: WayOut): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri, { encoding: reopenAs });
  if (declare) await applyEdits(document, [declareEncoding(document.getText(), declare)]);
}
