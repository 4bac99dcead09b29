import type { BytesFinding } from '../../diagnose/explain/bytes';
import type { Problem } from '../../parser/problems';
import type { Snapshot } from '../../trace/snapshot';

/** How an open document is read. */
export interface DocumentReader<Document> {
  snapshotOf(document: Document): Snapshot;
  /** Gives a finding if the document is saved, and a parser reads its file as another text. */
  savedBytesOf(document: Document): Promise<BytesFinding | undefined>;
}

export interface SyntaxProblems {
  readonly problems: readonly Problem[];
  /** They were found in the file's bytes, so their offsets are not the editor's. */
  readonly inBytes: boolean;
}

/** The problems of well-formedness in a document's current version. Throws `Cancelled` if that changes. */
export async function syntaxProblemsOf<Document>(
  document: Document,
  reader: DocumentReader<Document>,
): Promise<SyntaxProblems> {
  const snapshot = reader.snapshotOf(document);
  const [inText, saved] = await Promise.all([snapshot.problems(), reader.savedBytesOf(document)]);
  await snapshot.pace.breathe();
  // If the editor decodes the file differently, the errors in its text are not the file's errors.
  return { problems: saved?.problems ?? inText, inBytes: saved !== undefined };
}
