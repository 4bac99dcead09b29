/** Where a handler could not give the rows of `records`, there is none, and a ShapeError says why. */
import { escapeInvisible, grouped, shorten } from '../../parser/text';
import type { Structure } from '../../shape/structure';
import { ShapeError, type Table } from '../../shape/table';

/** What a handler's parser does by itself. */
export interface Abilities {
  /** If not, the code supplies defaults and entities. */
  readonly readsDtd: boolean;
  /** It reads a tab in an attribute as a space, as XML requires. */
  readonly normalizesTabs: boolean;
}

/** More would not fit the 64 KB that Java allows a method. */
export const MOST_FIELDS = 1000;

const shown = (name: string): string => escapeInvisible(shorten(name, 60));

/** For what only the Java SAX handler's parser gets right. */
export const needsJavaSax = (reason: string): ShapeError =>
  new ShapeError(`${reason} Generate the Java SAX handler instead.`);

export function refuseIfUnable(
  { firstUnread, needs }: Structure,
  { record, columns }: Table,
  namespaces: boolean,
  { readsDtd, normalizesTabs }: Abilities,
): void {
  if (columns.length > MOST_FIELDS) {
    throw new ShapeError(
      `${record.path} has ${grouped(columns.length)} fields, past the limit of ${grouped(MOST_FIELDS)} for a handler. Choose a deeper path.`,
    );
  }
  if (firstUnread) {
    throw new ShapeError(
      `${shown(firstUnread)} needs a DTD or entity that was not read, so a handler would lose its text. --external, or the setting xmlTrace.external, reads those from local files.`,
    );
  }
  if (!readsDtd && namespaces && needs.hasDefaultedNamespace)
    throw needsJavaSax('A namespace is declared only in the DTD, which this parser skips.');
  const tabbed = columns.find(({ node }) => node.isAttribute && needs.tabbed.has(node.qName));
  if (tabbed && !normalizesTabs)
    throw needsJavaSax(
      `The attribute ${shown(tabbed.node.qName)} holds a tab, which this parser does not read as a space.`,
    );
}
