import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../parser/text';
import { Grid } from './grid';
import { ask, tell, useAnswer } from './host';
import { Menu } from './menu';
import type { DocumentStatus, Value } from './protocol';
import { useRows, useViewport } from './viewport';
import { Waiting } from './waiting';
import { Notice, Visible } from './widgets';

const EXPORTS = {
  Export: [
    { label: 'Export as CSV…', choose: () => tell('exportRecords', 'csv') },
    { label: 'Export as JSON Lines…', choose: () => tell('exportRecords', 'jsonl') },
  ],
};

const CHARACTER_WIDTH = 8;
const COLUMN_GAP = 12;

/** A missing field is blank, an empty one shows as `""`, and a list inside a list is in brackets. */
function content(value: Value, isInner = false): VNode {
  if (value === '') return <span class="unseen">""</span>;
  if (!Array.isArray(value)) return <Visible text={value ?? ''} />;
  return (
    <>
      {isInner && <span class="unseen">[</span>}
      {value.map((entry, i) => (
        <>
          {i > 0 && <span class="unseen"> | </span>}
          {content(entry, true)}
        </>
      ))}
      {isInner && <span class="unseen">]</span>}
    </>
  );
}

/** Its tooltip has a line for each entry. */
function cell(value: Value): VNode {
  const entries = Array.isArray(value) ? value : [value];
  const lines = entries.map((entry) => (Array.isArray(entry) ? JSON.stringify(entry) : entry));
  return <span title={lines.join('\n')}>{content(value)}</span>;
}

export function RecordsTab({ document }: { document: DocumentStatus }): VNode {
  const [choices, setChoices] = useState(0);
  const answer = useAnswer(() => ask('records'), [document.version, choices]);
  const viewport = useViewport(answer.value?.count ?? 0);
  const rowAt = useRows(viewport, (from, count) => ask('recordRows', from, count), answer);
  if (!answer.value) return <Waiting document={document} error={answer.error} />;

  const { path, columns, hiddenColumns, count, warning } = answer.value;
  const characters = columns.map(({ name, length }) =>
    Math.min(Math.max(name.length + 2, length + 6), 36),
  );
  const widths = [String(count).length + 1, ...characters].map((each) => each * CHARACTER_WIDTH);
  const layout = {
    '--columns': widths.map((width) => `${width}px`).join(' '),
    '--width': `${widths.reduce((sum, width) => sum + width + COLUMN_GAP, COLUMN_GAP)}px`,
  };
  return (
    <>
      <div class="toolbar">
        <select
          class="wide"
          aria-label="Record path"
          title="The element that makes a row"
          value={path}
          onChange={({ currentTarget }) => {
            tell('chooseRecords', Number(currentTarget.value));
            viewport.select(-1);
            viewport.scrollTo(0);
            setChoices(choices + 1);
          }}
        >
          {answer.value.choices.map(([index, name]) => (
            <option value={index}>{name}</option>
          ))}
        </select>
        <button class="secondary" onClick={() => tell('generateHandler')}>
          Generate Handler…
        </button>
        <Menu icon="export" label="Export" groups={EXPORTS} />
      </div>
      {warning && <Notice icon="warning">{warning}</Notice>}
      <div class="split" style={layout}>
        <Grid
          id="records"
          label="Records"
          columns={['#', ...columns.map(({ name }) => name)]}
          viewport={viewport}
          rowAt={(index) => {
            const values = rowAt(index);
            return values && { cells: [index + 1, ...values.map(cell)] };
          }}
          onSelect={(row) => tell('selectRecord', row, false)}
          onOpen={(row) => tell('selectRecord', row, true)}
        />
      </div>
      <div class="counts">
        <span>{counted(count, 'record')}</span>
        <span class="quiet">
          {counted(columns.length, 'column')}
          {hiddenColumns > 0 && `, and ${hiddenColumns} more in an export`}
        </span>
      </div>
    </>
  );
}
