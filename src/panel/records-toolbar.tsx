import type { VNode } from 'preact';
import { tell } from './host';
import { Menu, type MenuGroups } from './menu';
import {
  DELIMITERS,
  type ColumnOptions,
  type Delimiter,
  type RecordChoice,
  type RecordsStatus,
} from './protocol';
import { Icon } from './widgets';

const SWITCHES: Record<keyof ColumnOptions, { label: string; hint: string }> = {
  pivot: {
    label: 'Pivot names into columns',
    hint: 'These records have children with a name and a value. Give each name a column.',
  },
  parents: {
    label: "Add the parents' fields",
    hint: 'The elements around these records have fields of their own. Add those to each row.',
  },
};

interface Props {
  readonly status: RecordsStatus;
  readonly delimiter: Delimiter;
  readonly choose: (choice: RecordChoice) => void;
  readonly switchColumns: (options: Partial<ColumnOptions>) => void;
}

export function RecordsToolbar({ status, delimiter, choose, switchColumns }: Props): VNode {
  const { choices, chosen, options } = status;
  const columns: MenuGroups = {
    Columns: Object.entries(SWITCHES).map(([name, { label }]) => {
      const checked = options[name as keyof ColumnOptions];
      return { label, checked, choose: () => switchColumns({ [name]: !checked }) };
    }),
  };
  const exports: MenuGroups = {
    Export: [
      { label: 'Export as CSV…', choose: () => tell('exportRecords', 'csv') },
      { label: 'Export as JSON Lines…', choose: () => tell('exportRecords', 'jsonl') },
    ],
    'CSV delimiter': Object.entries(DELIMITERS).map(([each, label]) => ({
      label,
      checked: each === delimiter,
      isRadio: true,
      choose: () => tell('configure', { delimiter: each as Delimiter }),
    })),
  };
  return (
    <div class="toolbar">
      <select
        class="wide"
        aria-label="Record path"
        title="The element that makes a row"
        value={chosen}
        onChange={({ currentTarget }) => choose(choices[Number(currentTarget.value)])}
      >
        {choices.map(({ label }, i) => (
          <option value={i}>{label}</option>
        ))}
      </select>
      <button class="secondary" onClick={() => tell('generateHandler')}>
        Generate Handler…
      </button>
      <Menu icon="table" label="Columns" groups={columns} />
      <Menu icon="export" label="Export" groups={exports} />
    </div>
  );
}

/** A button for each switch that would change these columns. Each can wrap on its own. */
export function Suggestions({
  suggested,
  switchColumns,
}: Pick<RecordsStatus, 'suggested'> & Pick<Props, 'switchColumns'>): VNode {
  return (
    <>
      {suggested.map((name, i) => (
        <button
          key={name}
          class={i === 0 ? 'actions' : undefined}
          title={SWITCHES[name].hint}
          onClick={() => switchColumns({ [name]: true })}
        >
          <Icon name="lightbulb" />
          {SWITCHES[name].label}
        </button>
      ))}
    </>
  );
}
