import type { Edit } from '../../../io/edit';
import type { TraceEvent } from '../../../trace/event';
import type { Listing } from '../../../trace/listing/listing';

/** Names a row by its place in the text, so that it survives filters, views and edits. */
export interface Bookmark {
  readonly offset: number;
  /** Tells apart the events that start at one offset. */
  readonly like?: Pick<TraceEvent, 'kind' | 'tag'>;
}

export const bookmarkOf = ({ start, kind, tag }: TraceEvent): Bookmark => ({
  offset: start.offset,
  like: { kind, tag },
});

export const covers = ({ start, end }: TraceEvent, { offset }: Bookmark): boolean =>
  start.offset <= offset && offset <= end.offset;

export function moveBookmark(bookmark: Bookmark, { start, end, newEnd }: Edit): Bookmark {
  const { offset } = bookmark;
  return {
    ...bookmark,
    offset:
      offset >= end.offset ? offset + newEnd.offset - end.offset : Math.min(offset, start.offset),
  };
}

export function rowOfBookmark(listing: Listing, { offset, like }: Bookmark): Promise<number> {
  return listing.rowAtOffset(offset, ({ kind, tag }) => kind === like?.kind && tag === like.tag);
}
