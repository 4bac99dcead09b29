/** A record's value: on one line in its cell, and whole in a pane. */
import type { VNode } from 'preact';
import { grouped } from '../../parser/text';
import type { RecordColumn, Value } from '../../workspace/panel/protocol';
import { ask, useAnswer } from '../host';
import { IconButton, Visible } from '../widgets/widgets';

const Unseen = ({ text }: { text: string }): VNode => <span class="unseen">{text}</span>;

const isBlank = (value: Value): boolean =>
  Array.isArray(value) ? value.every(isBlank) : value === null;

/** A list's entries are boxed. One that is missing is a dash, and an inner list is in brackets. */
function inline(value: Value): VNode {
  if (value === null) return <Unseen text="–" />;
  if (value === '') return <Unseen text='""' />;
  if (!Array.isArray(value)) return <Visible text={value} />;
  const entries = value.map((entry, i) => (
    <>
      {i > 0 && ' '}
      <span role="listitem" class={typeof entry === 'string' ? 'entry' : undefined}>
        {Array.isArray(entry) && <Unseen text="[" />}
        {inline(entry)}
        {Array.isArray(entry) && <Unseen text="]" />}
      </span>
    </>
  ));
  return <span role={value.length > 0 ? 'list' : undefined}>{entries}</span>;
}

/** Blank where the record lacks the field. Its tooltip has a line for each entry. */
export function Cell({ value }: { value: Value }): VNode | null {
  if (isBlank(value)) return null;
  const entries = Array.isArray(value) ? value : [value];
  const lines = entries.map((entry) => (Array.isArray(entry) ? JSON.stringify(entry) : entry));
  return <span title={lines.join('\n')}>{inline(value)}</span>;
}

function block(value: Value): VNode {
  if (value === null) return <Unseen text="missing" />;
  if (value === '') return <Unseen text='""' />;
  if (!Array.isArray(value)) return <>{value}</>;
  if (value.length === 0) return <Unseen text="no entries" />;
  return (
    <ol>
      {value.map((entry) => (
        <li>{block(entry)}</li>
      ))}
    </ol>
  );
}

interface PaneProps {
  readonly row: number;
  readonly column: RecordColumn;
  /** Changes whenever the row may be another. */
  readonly revision: unknown;
  readonly close: () => void;
}

export function CellPane({ row, column, revision, close }: PaneProps): VNode {
  const { value: cell, error } = useAnswer(async () => {
    const whole = row < 0 ? undefined : await ask('recordCell', row, column.index);
    return whole && { ...whole, name: column.name };
  }, [row, column.index, revision]);
  return (
    <section
      class="detail whole-cell"
      aria-label="Whole cell"
      tabIndex={0}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="heading">
        <span class="call">
          {cell ? `${cell.name}, record ${grouped(cell.index + 1)}` : (error ?? 'Select a cell')}
        </span>
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      {cell?.isCut && <p class="quiet">This is only its start. Copy the cell to get all of it.</p>}
      {cell && <div class="whole">{block(cell.value)}</div>}
    </section>
  );
}
