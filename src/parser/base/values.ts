/**
 * SAX2 cannot report an entity in an attribute value that was not read, so the value just lacks it.
 * Inside the parser its name stays in the value, between two NULs, which no document can hold.
 */
const MARK = '\0';

export const markUnread = (name: string): string => MARK + name + MARK;

export const hasUnread = (marked: string): boolean => marked.includes(MARK);

/** The name of the first entity in a marked value. */
export const unreadIn = (marked: string): string => marked.split(MARK, 2)[1];

/** A marked value as one string, with its text and the names of its entities each put into a form. */
export function joinUnread(
  marked: string,
  entity: (name: string) => string,
  text = (part: string): string => part,
): string {
  return marked
    .split(MARK)
    .map((part, i) => (i % 2 === 1 ? entity(part) : text(part)))
    .join('');
}

/** The further normalisation of every attribute type but CDATA. */
export const collapseSpaces = (value: string): string =>
  value.replace(/ +/g, ' ').replace(/^ | $/g, '');

/** The value as SAX2 gives it. */
export function withoutUnread(marked: string, type: string): string {
  if (!hasUnread(marked)) return marked;
  const value = joinUnread(marked, () => '');
  return type === 'CDATA' ? value : collapseSpaces(value);
}
