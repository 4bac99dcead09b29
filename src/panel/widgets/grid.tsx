import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Scrollbar } from './scrollbar';
import { ROW_HEIGHT, clamp, type Viewport } from './viewport';

export interface GridRow {
  readonly cells: ComponentChildren[];
  readonly class?: string;
  /** For a tree: from 1, and whether its children are listed. */
  readonly level?: number;
  readonly expanded?: boolean;
}

/** What a grid needs for a cell to have the focus, and not a whole row. Columns count from 0. */
interface CellControl {
  readonly focused: number;
  readonly isSelected: (column: number) => boolean;
  readonly header: (column: number) => VNode;
  /** It is asked before the grid's own keys. */
  readonly actionFor: (event: KeyboardEvent) => (() => void) | undefined;
  /** A cell was clicked. */
  readonly onPick: (column: number, extend: boolean) => void;
  /** The focus has moved up or down. */
  readonly onMove: (extend: boolean) => void;
}

interface GridProps {
  /** Also its class. */
  readonly id: string;
  readonly label: string;
  readonly columns: readonly string[];
  readonly viewport: Viewport;
  readonly rowAt: (index: number) => GridRow | undefined;
  readonly onSelect: (index: number) => void;
  /** Enter, or a double click. */
  readonly onOpen: (index: number) => void;
  /** Makes it a tree, which the left and right arrows fold and unfold. */
  readonly onFold?: (index: number, folded: boolean) => void;
  /** Lets a range of rows be selected. */
  readonly onCopy?: (first: number, last: number) => void;
  readonly byCell?: CellControl;
}

/** A grid in which only the visible rows exist. It keeps the focus itself, so they can come and go. */
export function Grid({
  id,
  label,
  columns,
  viewport,
  rowAt,
  onSelect,
  onOpen,
  onFold,
  onCopy,
  byCell,
}: GridProps): VNode {
  const { count, top, height, selected, anchor, scrollTo } = viewport;
  const body = useRef<HTMLDivElement>(null);
  const touchY = useRef(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => viewport.resize(contentRect.height));
    if (body.current) observer.observe(body.current);
    return () => observer.disconnect();
  }, []);

  const [first, last] = [Math.min(selected, anchor), Math.max(selected, anchor)];
  function moveTo(row: number, extend: boolean): void {
    const index = clamp(row, 0, count - 1);
    viewport.select(index, { anchor: extend && onCopy && anchor >= 0 ? anchor : index });
    byCell?.onMove(extend);
    onSelect(index);
  }

  function actionFor(event: KeyboardEvent): (() => void) | undefined {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const from = selected < 0 ? Math.ceil(top) - 1 : selected;
    const page = Math.max(1, Math.floor(height) - 1);
    const moves: Partial<Record<string, number>> = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + page,
      PageUp: from - page,
      Home: 0,
      End: count - 1,
    };
    if (altKey || count === 0) return undefined;
    const forCell = byCell?.actionFor(event);
    if (forCell) return forCell;
    if (ctrlKey || metaKey) {
      if (key === 'c' && onCopy && first >= 0) return () => onCopy(first, last);
      if (key === 'a' && onCopy)
        return () => viewport.select(count - 1, { anchor: 0, reveal: false });
      if (key !== 'Home' && key !== 'End') return undefined;
    }
    const target = moves[key];
    if (target !== undefined) return () => moveTo(target, shiftKey);
    if (selected < 0) return undefined;
    if (key === 'Enter') return () => onOpen(selected);
    const folds = key === 'ArrowLeft';
    if ((folds || key === 'ArrowRight') && rowAt(selected)?.expanded === folds)
      return () => onFold?.(selected, folds);
    return undefined;
  }

  const start = Math.floor(top);
  const shown = Array.from(
    { length: Math.min(count, Math.ceil(top + height)) - start },
    (_, i) => start + i,
  );
  const focusedCell = byCell && rowAt(selected) ? `-${byCell.focused}` : '';
  const cellState = (row: number, column: number) =>
    byCell && {
      id: `${id}-${row}-${column}`,
      class: column === byCell.focused ? 'focused' : undefined,
      'aria-selected': row >= first && row <= last && byCell.isSelected(column),
      'data-column': column,
    };
  return (
    <div
      class={`grid ${id}`}
      onWheel={({ deltaY, deltaMode, shiftKey }) =>
        !shiftKey && scrollTo((old) => old + deltaY * [1 / ROW_HEIGHT, 1, height][deltaMode])
      }
    >
      <div
        role={onFold ? 'treegrid' : 'grid'}
        class="table"
        tabIndex={0}
        aria-label={label}
        aria-readonly="true"
        aria-rowcount={count + 1}
        aria-multiselectable={!!onCopy}
        aria-activedescendant={
          shown.includes(selected) ? `${id}-${selected}${focusedCell}` : undefined
        }
        onKeyDown={(event) => {
          const action = actionFor(event);
          if (!action) return;
          event.preventDefault();
          // Otherwise VS Code also acts on the key.
          event.stopPropagation();
          action();
        }}
      >
        <div role="row" class="row head" aria-rowindex={1}>
          {columns.map(
            (name, column) =>
              byCell?.header(column) ?? (
                <div role="columnheader" title={name}>
                  {name}
                </div>
              ),
          )}
        </div>
        <div
          role="rowgroup"
          class="body"
          ref={body}
          style={{ '--shift': `${Math.round((start - top) * ROW_HEIGHT)}px` }}
          onTouchStart={({ touches }) => (touchY.current = touches[0].clientY)}
          onTouchMove={({ touches: [{ clientY }] }) => {
            const rows = (touchY.current - clientY) / ROW_HEIGHT;
            touchY.current = clientY;
            scrollTo((old) => old + rows);
          }}
        >
          {shown.map((index) => {
            const row = rowAt(index);
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                role="row"
                class={`row ${row?.class ?? ''} ${index === selected ? 'focused' : ''}`}
                style={{ '--level': String(row?.level ?? 1) }}
                aria-rowindex={index + 2}
                aria-selected={index >= first && index <= last}
                aria-level={row?.level}
                aria-expanded={row?.expanded}
                aria-busy={!row}
                onClick={({ shiftKey, target }) => {
                  const onTwisty =
                    (target as Element).closest('.twisty') && row?.expanded !== undefined;
                  if (onTwisty) onFold?.(index, row.expanded);
                  else moveTo(index, shiftKey);
                  const cell = (target as Element).closest<HTMLElement>('[data-column]');
                  if (cell) byCell?.onPick(Number(cell.dataset.column), shiftKey);
                }}
                onDblClick={({ target }) =>
                  !(target as Element).closest('.twisty') && onOpen(index)
                }
              >
                {(row?.cells ?? ['']).map((cell, column) => (
                  <div role="gridcell" {...cellState(index, column)}>
                    {cell}
                  </div>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      <Scrollbar viewport={viewport} />
    </div>
  );
}

/** Goes at the start of a tree's row, in which it also makes the indentation. */
export function Twisty({ expanded }: { expanded: boolean | undefined }): VNode {
  const icon = expanded === undefined ? 'blank' : expanded ? 'chevron-down' : 'chevron-right';
  return <span class={`twisty codicon codicon-${icon}`} aria-hidden="true" />;
}
