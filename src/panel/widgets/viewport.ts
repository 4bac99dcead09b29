import { useLayoutEffect, useState } from 'preact/hooks';
import { useAnswer } from '../host';

export const ROW_HEIGHT = 22;

/**
 * Which of a grid's rows are in view and which are selected. The scroll position is a number of
 * rows, because browsers cannot make an element tall enough for millions of them.
 */
export interface Viewport {
  readonly count: number;
  /** Both may have a fraction. */
  readonly top: number;
  readonly height: number;
  /** The row with the focus, or -1, and the other end of the selection. */
  readonly selected: number;
  readonly anchor: number;
  readonly resize: (pixels: number) => void;
  readonly scrollTo: (top: number | ((top: number) => number)) => void;
  readonly select: (row: number, how?: { anchor?: number; reveal?: boolean }) => void;
}

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(value, most));

export function useViewport(count: number): Viewport {
  const [wantedTop, setTop] = useState(0);
  const [height, setHeight] = useState(0);
  const [selection, setSelection] = useState({ row: -1, anchor: -1, reveal: false });
  const limit = (top: number) => clamp(top, 0, count - height);
  const selected = Math.min(selection.row, count - 1);

  // A hidden grid has no height, so this waits until it is shown.
  useLayoutEffect(() => {
    if (!selection.reveal || selected < 0 || height === 0) return;
    setTop((wanted) => {
      const top = limit(wanted);
      const isNear = selected >= top - 2 && selected <= top + height + 1;
      return isNear
        ? clamp(top, selected + 1 - height, selected)
        : Math.floor(selected - height / 3);
    });
  }, [selection, height === 0]);

  return {
    count,
    top: limit(wantedTop),
    height,
    selected,
    anchor: Math.min(selection.anchor, count - 1),
    resize: (pixels) => setHeight(pixels / ROW_HEIGHT),
    scrollTo: (top) => setTop((old) => (typeof top === 'number' ? top : limit(top(limit(old))))),
    select: (row, { anchor = row, reveal = true } = {}) => setSelection({ row, anchor, reveal }),
  };
}

const BLOCK = 50;

/** Fetches the rows in view and some around them. A row that has not come yet is undefined. */
export function useRows<Row>(
  { top, height, count }: Viewport,
  fetch: (from: number, count: number) => Promise<Row[]>,
  revision: unknown,
): (index: number) => Row | undefined {
  const from = Math.max(0, Math.floor(top / BLOCK) - 1) * BLOCK;
  const to = Math.min(count, (Math.ceil((top + height) / BLOCK) + 1) * BLOCK);
  const { value } = useAnswer(
    async () => ({ from, rows: to > from ? await fetch(from, to - from) : [] }),
    [from, to, revision],
  );
  return (index) => value?.rows[index - value.from];
}
