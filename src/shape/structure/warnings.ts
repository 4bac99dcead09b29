import { UserError } from '../../io/user-error';
import { grouped } from '../../parser/text';
import { unreadWarning } from '../../trace/unread';
import { DEEPEST_PATH, MOST_PATHS, type Structure } from './structure';

export function malformedWarning({ firstError }: Structure): string | undefined {
  if (!firstError) return undefined;
  const { start, message } = firstError;
  return `The document is not well-formed at line ${start.line}, column ${start.column}: ${message}`;
}

/** `remedy` names the flag or the setting that reads external DTDs and entities. */
export function unreadWarningOf({ firstUnread }: Structure, remedy: string): string | undefined {
  return firstUnread && unreadWarning(firstUnread, remedy);
}

export function omissionWarning({ omitted }: Structure): string | undefined {
  return omitted > 0
    ? `The limit of ${grouped(MOST_PATHS)} paths and ${DEEPEST_PATH} levels left out ${grouped(omitted)} elements and attributes.`
    : undefined;
}

/** Refuses a table of a document with too many paths. `lost` says what the table would lack. */
export const tooManyPaths = (lost: string): UserError =>
  new UserError(
    `The document passes the limit of ${grouped(MOST_PATHS)} paths and ${DEEPEST_PATH} levels, so ${lost} would be lost.`,
    true,
  );
