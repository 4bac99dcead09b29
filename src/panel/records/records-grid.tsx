import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { RecordColumn } from '../../workspace/panel/protocol';
import { ask, tell } from '../host';
import { Grid } from '../widgets/grid';
import { clamp, useRows, type Viewport } from '../widgets/viewport';
import { Icon } from '../widgets/widgets';
import { Cell, CellPane } from './records-cell';
import { CELL_PADDING, CHARACTER_WIDTH, type Listed, type RecordsView } from './records-view';

const RESIZE_STEP = 40;
const SCROLLBAR = 14;
const FLAG_HINT = '\nA flag: true means that the element is present. It has no text.';

export const focusRecords = (): void =>
  document.querySelector<HTMLElement>('.records .table')?.focus();

interface Props {
  /** Those that are shown. */
  readonly columns: readonly RecordColumn[];
  /** The names of the columns that are flags. */
  readonly flags: readonly string[];
  /** Of all the records. */
  readonly total: number;
  readonly listed: Listed | undefined;
  readonly view: RecordsView;
  readonly viewport: Viewport;
}

/** The table, in which a cell has the focus. The grid's first column holds the records' numbers. */
export function RecordsGrid({ columns, flags, total, listed, view, viewport }: Props): VNode {
  const [cursor, setCursor] = useState({ at: 0, anchor: 0 });
  const rowAt = useRows(viewport, (from, count) => ask('recordRows', from, count), listed);
  const end = columns.length - 1;
  const [at, anchor] = [cursor.at, cursor.anchor].map((each) => clamp(each, 0, end));
  const [left, right] = [Math.min(at, anchor), Math.max(at, anchor)];
  const column = columns.at(at);

  const numbers = Math.ceil(String(total).length * CHARACTER_WIDTH) + CELL_PADDING + 4;
  const widths = [numbers, ...columns.map(view.widthOf)];
  const startOf = (i: number) => widths.slice(0, i).reduce((sum, width) => sum + width, 0);
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const table = root.current?.querySelector('.table');
    if (!table) return;
    const least = startOf(at + 2) + SCROLLBAR - table.clientWidth;
    table.scrollLeft = Math.min(Math.max(table.scrollLeft, least), at > 0 ? startOf(at + 1) : 0);
  }, [cursor]);

  function moveTo(target: number, extend: boolean): void {
    const next = clamp(target, 0, end);
    setCursor({ at: next, anchor: extend ? anchor : next });
  }

  function actionFor({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent) {
    if (!column) return undefined;
    const step = (target: number) => () => {
      const row = viewport.selected < 0 ? Math.ceil(viewport.top) : viewport.selected;
      if (viewport.selected < 0) tell('selectRecord', row, false);
      viewport.select(row, { anchor: shiftKey && viewport.anchor >= 0 ? viewport.anchor : row });
      moveTo(target, shiftKey);
    };
    const widen = (by: number) => () => view.resize(column, view.widthOf(column) + by);
    const selectAll = () => {
      viewport.select(0, { anchor: viewport.count - 1, reveal: false });
      setCursor({ at: 0, anchor: end });
    };
    if (ctrlKey || metaKey) return key === 'a' ? selectAll : undefined;
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: step(at - 1),
      ArrowRight: step(at + 1),
      Home: step(0),
      End: step(end),
      ' ': () => view.change({ showsCell: !view.showsCell }),
      Escape: view.showsCell ? () => view.change({ showsCell: false }) : undefined,
      s: () => view.sortBy(column),
      h: end > 0 ? () => view.toggle(column) : undefined,
      '+': widen(RESIZE_STEP),
      '-': widen(-RESIZE_STEP),
      '=': () => view.resize(column),
    };
    return actions[key.length === 1 ? key.toLowerCase() : key];
  }

  const sort = listed?.isSorted ? listed.sort : undefined;
  const direction = sort?.isDescending ? 'descending' : 'ascending';
  function header(i: number): VNode {
    if (i === 0) return <div role="columnheader">#</div>;
    const own = columns[i - 1];
    return (
      <Header
        column={own}
        isFlag={flags.includes(own.name)}
        view={view}
        order={own.name === sort?.column && direction}
      />
    );
  }

  const layout = {
    '--columns': widths.map((width) => `${width}px`).join(' '),
    '--width': `${startOf(widths.length) + SCROLLBAR}px`,
  };
  return (
    <div class="split" style={layout} ref={root}>
      <Grid
        id="records"
        label="Records"
        columns={['#', ...columns.map(({ name }) => name)]}
        viewport={viewport}
        rowAt={(position) => {
          const row = rowAt(position);
          if (!row) return undefined;
          const cells = columns.map(({ index }) => <Cell value={row.values[index] ?? null} />);
          return { cells: [row.index + 1, ...cells] };
        }}
        onSelect={(row) => tell('selectRecord', row, false)}
        onOpen={(row) => tell('selectRecord', row, true)}
        onCopy={(first, last) => {
          const chosen = columns.slice(left, right + 1).map(({ index }) => index);
          tell('copyRecords', { first, last, columns: chosen });
        }}
        byCell={{
          focused: at + 1,
          isSelected: (i) => i > left && i <= right + 1,
          header,
          actionFor,
          onPick: (i, extend) =>
            i === 0 ? setCursor({ at: 0, anchor: end }) : moveTo(i - 1, extend),
          onMove: (extend) => extend || setCursor({ at, anchor: at }),
        }}
      />
      {view.showsCell && column && (
        <CellPane
          row={viewport.selected}
          column={column}
          revision={listed}
          close={() => {
            view.change({ showsCell: false });
            focusRecords();
          }}
        />
      )}
    </div>
  );
}

interface HeaderProps {
  readonly column: RecordColumn;
  readonly isFlag: boolean;
  readonly view: RecordsView;
  readonly order: 'ascending' | 'descending' | false;
}

/** For the mouse. The grid takes the keys that do the same. */
function Header({ column, isFlag, view, order }: HeaderProps): VNode {
  /** During a drag: the pointer position at which the column's width would be 0. */
  const origin = useRef<number | undefined>(undefined);
  return (
    <div role="columnheader" aria-sort={order || undefined}>
      <span
        class="label"
        title={`${column.name}${isFlag ? FLAG_HINT : ''}\nClick to sort. In a cell, S sorts, H hides, and + and - resize.`}
        onClick={() => view.sortBy(column)}
      >
        <span>{column.name}</span>
        {order && <Icon name={order === 'ascending' ? 'arrow-up' : 'arrow-down'} />}
      </span>
      <span
        class="edge"
        onPointerDown={({ clientX, currentTarget, pointerId }) => {
          origin.current = clientX - view.widthOf(column);
          currentTarget.setPointerCapture(pointerId);
        }}
        onPointerMove={({ clientX }) =>
          origin.current !== undefined && view.resize(column, clientX - origin.current)
        }
        onLostPointerCapture={() => (origin.current = undefined)}
        onDblClick={() => view.resize(column)}
      />
    </div>
  );
}
