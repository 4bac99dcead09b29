import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { ROW_HEIGHT, type Viewport } from './viewport';

const SHORTEST_THUMB = 24;

/** For the mouse. The grid itself takes the keys and the wheel. */
export function Scrollbar({ viewport }: { viewport: Viewport }): VNode | null {
  const { count, top, height, scrollTo } = viewport;
  /** Where on the thumb it is being held. */
  const grip = useRef<number | undefined>(undefined);
  if (count <= height) return null;
  const track = height * ROW_HEIGHT;
  const thumb = Math.max(SHORTEST_THUMB, (track * height) / count);
  const thumbTop = ((track - thumb) * top) / (count - height);

  const along = (event: PointerEvent) =>
    event.clientY - (event.currentTarget as Element).getBoundingClientRect().top;
  function drag(event: PointerEvent): void {
    if (grip.current === undefined) return;
    const fraction = (along(event) - grip.current) / (track - thumb);
    scrollTo(() => fraction * (count - height));
  }

  return (
    <div
      class="scrollbar"
      aria-hidden="true"
      onPointerDown={(event) => {
        const onThumb = along(event) - thumbTop;
        grip.current = onThumb >= 0 && onThumb <= thumb ? onThumb : thumb / 2;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag(event);
      }}
      onPointerMove={drag}
      onLostPointerCapture={() => (grip.current = undefined)}
    >
      <div class="thumb" style={{ top: `${thumbTop}px`, height: `${thumb}px` }} />
    </div>
  );
}
