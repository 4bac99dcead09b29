import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { counted, grouped } from '../../parser/text';
import {
  NO_FILTERS,
  expressionOf,
  type DocumentStatus,
  type Options,
} from '../../workspace/panel/protocol';
import { ask, tell, useAnswer } from '../host';
import { Grid } from '../widgets/grid';
import { useRows, type Viewport } from '../widgets/viewport';
import { Empty, Icon, IconButton, Notice, percent } from '../widgets/widgets';
import { DetailPane } from './detail';
import { EVENT_COLUMNS, eventRow } from './event-row';
import { Matches } from './matches';
import { RunBar } from './run-bar';
import { Toolbar } from './toolbar';

interface EventsProps {
  readonly document: DocumentStatus;
  readonly options: Options;
  readonly viewport: Viewport;
}

export function EventsTab(props: EventsProps): VNode {
  const { document, options } = props;
  const expression = expressionOf(options);
  return (
    <>
      <Toolbar options={options} run={document.run} />
      {expression ? (
        <Matches expression={expression} status={document.query} />
      ) : (
        <Events {...props} />
      )}
    </>
  );
}

function Events({ document, options, viewport }: EventsProps): VNode {
  const { revision, rows, events, progress, scope, path, remark } = document.events;
  const { run } = document;
  const { selected, anchor } = viewport;
  const rowAt = useRows(viewport, (from, count) => ask('eventRows', from, count), revision);
  const detail = useAnswer(
    () => (selected < 0 ? undefined : ask('detail', selected)),
    [selected, revision],
  );
  const top = Math.round(viewport.top);
  // At once, because an edit puts the list back where the host last heard that it was.
  useLayoutEffect(() => tell('scrolled', top), [top]);

  function clearFilters(): void {
    tell('configure', NO_FILTERS);
    tell('clearScope');
    tell('clearPath');
  }

  return (
    <>
      {run && !run.isHidden && <RunBar run={run} options={options} />}
      {(scope ?? path) && (
        <div class="chips">
          {scope && (
            <Chip
              text={`Only this <${scope}>`}
              label="Trace the whole document"
              onClear={() => tell('clearScope')}
            />
          )}
          {path && (
            <Chip text={`Only ${path}`} label="Show all paths" onClear={() => tell('clearPath')} />
          )}
        </div>
      )}
      {remark && <Notice icon="info">{remark}</Notice>}
      {rows === 0 && progress === undefined ? (
        <Empty icon="search" title="No event matches">
          <p>The filters hide all {counted(events, 'event')}.</p>
          <button class="primary" onClick={clearFilters}>
            Clear Filters
          </button>
        </Empty>
      ) : (
        <div class="split" style={{ '--digits': String(String(events).length) }}>
          <Grid
            id="events"
            label="Events"
            columns={EVENT_COLUMNS}
            viewport={viewport}
            rowAt={(index) => {
              const row = rowAt(index);
              return row && eventRow(row);
            }}
            onSelect={(row) => tell('select', row)}
            onOpen={(row) => tell('openSource', row)}
            onFold={(row, folded) => tell('fold', row, folded)}
            onCopy={(first, last) => tell('copyRows', first, last)}
          />
          <DetailPane
            detail={detail.value}
            row={selected}
            onCopy={() => tell('copyRows', Math.min(selected, anchor), Math.max(selected, anchor))}
          />
        </div>
      )}
      <Counts document={document} options={options} />
    </>
  );
}

function Chip({
  text,
  label,
  onClear,
}: {
  text: string;
  label: string;
  onClear: () => void;
}): VNode {
  return (
    <span class="chip">
      <span title={text}>{text}</span>
      <IconButton icon="close" label={label} onClick={onClear} />
    </span>
  );
}

function Counts({
  document: { events: status, stopped, run },
  options,
}: Omit<EventsProps, 'viewport'>): VNode {
  const { rows, events, errors, progress } = status;
  const isReading = progress !== undefined;
  return (
    <div class="counts">
      <span>
        {rows < events && `${grouped(rows)} of `}
        {counted(events, 'event')}
      </span>
      {errors > 0 ? (
        <span class="errors">
          <button
            title="List only the problems"
            aria-pressed={options.onlyProblems}
            onClick={() => tell('configure', { onlyProblems: !options.onlyProblems })}
          >
            <Icon name="error" />
            {counted(errors, 'error')}
          </button>
          <IconButton
            icon="arrow-down"
            label="Next error (F8)"
            onClick={() => tell('goToError', 1)}
          />
          <IconButton
            icon="arrow-up"
            label="Previous error (Shift+F8)"
            onClick={() => tell('goToError', -1)}
          />
        </span>
      ) : (
        (!run || run.isHidden) && (
          <span class="quiet">{isReading ? 'No errors so far' : 'No errors'}</span>
        )
      )}
      {isReading && (
        <span class="progress">
          <progress aria-label="Reading" value={progress} />
          {stopped && 'Stopped at '}
          {percent(progress)}
          {stopped !== undefined && (
            <IconButton
              icon={stopped ? 'debug-continue' : 'debug-stop'}
              label={stopped ? 'Go on reading' : 'Stop reading'}
              onClick={() => tell('stop', !stopped)}
            />
          )}
        </span>
      )}
    </div>
  );
}
