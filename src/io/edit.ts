import type { Position, Range } from '../parser/text';

/** The text from `start` to `end` was replaced by text that ends at `newEnd`. */
export interface Edit extends Range {
  readonly newEnd: Position;
}

/** Stands for a place that the edit removed. It equals no real position. */
const GONE: Position = { offset: -1, line: -1, column: -1 };

function shift(position: Position, { end, newEnd }: Edit): Position {
  return {
    offset: position.offset + newEnd.offset - end.offset,
    line: position.line + newEnd.line - end.line,
    column:
      position.line === end.line ? position.column + newEnd.column - end.column : position.column,
  };
}

/** Where something starts after the edit. Text inserted just before it pushes it on. */
export function moveStart(position: Position, edit: Edit): Position {
  if (position.offset >= edit.end.offset) return shift(position, edit);
  return position.offset <= edit.start.offset ? position : GONE;
}

export function moveRange<T extends Range>(range: T, edit: Edit): T {
  const { start, end } = range;
  if (start.offset === end.offset)
    return { ...range, start: moveStart(start, edit), end: moveStart(end, edit) };
  if (end.offset <= edit.start.offset) return range;
  return { ...range, start: moveStart(start, edit), end: moveStart(end, edit) };
}
