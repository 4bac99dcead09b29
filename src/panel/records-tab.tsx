import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../parser/text';
import { Grid } from './grid';
import { ask, tell, useAnswer } from './host';
import type { ColumnOptions, Delimiter, DocumentStatus, RecordChoice, Value } from './protocol';
import { RecordsToolbar, Suggestions } from './records-toolbar';
import { useRows, useViewport } from './viewport';
import { Waiting } from './waiting';
import { Notice, Visible } from './widgets';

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

export function RecordsTab({
  document,
  delimiter,
}: {
  document: DocumentStatus;
  delimiter: Delimiter;
}): VNode {
  const [changes, setChanges] = useState(0);
  const answer = useAnswer(
    async () => ({ ...(await ask('records')), changes }),
    [document.version, changes],
  );
  const viewport = useViewport(answer.value?.count ?? 0);
  const rowAt = useRows(viewport, (from, count) => ask('recordRows', from, count), answer);
  if (!answer.value) return <Waiting document={document} error={answer.error} />;

  function choose({ path, atAllDepths }: RecordChoice): void {
    tell('chooseRecords', path, atAllDepths);
    viewport.select(-1);
    viewport.scrollTo(0);
    setChanges((count) => count + 1);
  }

  function switchColumns(options: Partial<ColumnOptions>): void {
    tell('chooseColumns', options);
    setChanges((count) => count + 1);
  }

  const status = answer.value;
  const { columns, hiddenColumns, count, warning, namesakes } = status;
  const all = namesakes?.choice;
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
      <RecordsToolbar
        status={status}
        delimiter={delimiter}
        choose={choose}
        switchColumns={switchColumns}
      />
      {warning && <Notice icon="warning">{warning}</Notice>}
      {namesakes && (
        <Notice icon="info">
          <span>{namesakes.message}</span>
          {all && (
            <button class="secondary" onClick={() => choose(all)}>
              Take All
            </button>
          )}
        </Notice>
      )}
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
        <span
          class="quiet"
          title="The share of the document's values that are in these elements, or in attributes around them"
        >
          {status.isGuess ? 'Guessed, with ' : ''}
          {status.options.parents && 'at least '}
          {status.share} of the values
        </span>
        {status.changes === changes ? (
          <Suggestions suggested={status.suggested} switchColumns={switchColumns} />
        ) : (
          <span class="progress quiet" role="status">
            Reading the records…
          </span>
        )}
      </div>
    </>
  );
}
