import type { Target } from '../../handlers/generate';
import { tableForHandler } from '../../handlers/generate/refusals';
import { endsWithin, unlessCancelled } from '../../io/pace';
import { UserError } from '../../io/user-error';
import type {
  Answers,
  CellRange,
  ColumnOptions,
  PathRow,
  RecordRow,
  RecordsStatus,
  ShapeRequests,
  StructureStatus,
  WholeCell,
} from '../../panel/protocol';
import { counted, shorten } from '../../parser/text';
import { fit, type Room } from '../../shape/records/cell-values';
import { profileColumns, type ColumnProfile } from '../../shape/records/column-profile';
import {
  canPivot,
  hasParentFields,
  missedWarning,
  tableWarnings,
} from '../../shape/records/record-notes';
import {
  inCell,
  openRecords,
  type RecordFormatName,
  type Records,
} from '../../shape/records/records';
import { RowList, type RowListStatus, type RowQuery } from '../../shape/records/row-list';
import { elementOf, type Table, type TableChoice } from '../../shape/records/table';
import { structureOf } from '../../shape/structure/kept-structure';
import type { PathNode } from '../../shape/structure/path-node';
import type { Structure } from '../../shape/structure/structure';
import { malformedWarning, omissionWarning } from '../../shape/structure/warnings';
import type { Snapshot } from '../../trace/snapshot';
import { openHandler } from '../handlers/generate';
import { atAllDepths, choicesFor } from './record-choices';
import { copyCells } from './record-copy';
import { exportRecords, unreadWarning } from './record-export';
import type { SessionContext } from './session-context';

const LONGEST_CELL = 200;
const MOST_COLUMNS = 100;
const IN_CELL: Room = { characters: 600, entries: 40 };
const IN_PANE: Room = { characters: 1_000_000, entries: 10_000 };
/** How often a search that goes on shows what it has found. */
const REPORT_MS = 200;

const PLAIN: ColumnOptions = { pivot: false, parents: false };

/** Whether each switch would change a table. */
const APPLIES: Record<keyof ColumnOptions, (table: Table) => boolean> = {
  pivot: canPivot,
  parents: hasParentFields,
};
const SWITCHES = Object.keys(APPLIES) as (keyof ColumnOptions)[];

/** The table that is shown. */
interface Shown {
  readonly structure: Structure;
  readonly choice: TableChoice & ColumnOptions;
  readonly records: Records;
  readonly columns: readonly ColumnProfile[];
  /** Why the switches that were asked for are off. */
  readonly refusal?: string;
}

/** The warnings that apply, as one notice. */
const notice = (...warnings: (string | undefined)[]): string | undefined =>
  warnings.filter(Boolean).join(' ') || undefined;

/** All that is wrong with a table, except for missed namesakes, which have a notice of their own. */
function warningFor({ structure, choice, records: { table }, refusal }: Shown): string | undefined {
  const malformed = malformedWarning(structure);
  const missed = missedWarning(structure, table);
  return notice(
    malformed &&
      `${malformed} These rows are recovered from ${counted(structure.errors, 'error')}.`,
    unreadWarning(structure),
    refusal,
    ...tableWarnings(structure, table, choice).filter((warning) => warning !== missed),
  );
}

/** Tells a path from all others, also across edits. */
const keyOf = ({ lineage }: PathNode): string =>
  JSON.stringify(lineage.map(({ uri, localName, isAttribute }) => [uri, localName, isAttribute]));

/** Answers what the Structure and Records tabs ask. */
export class ShapeTabs implements Answers<ShapeRequests> {
  private chosen: { key: string; localName: string; pattern?: string } | undefined;
  private options = PLAIN;
  /** It is dropped when the user chooses anew. */
  private current: { structure: Structure; shown: Promise<Shown> } | undefined;
  private query: RowQuery = { search: '' };
  private list: RowList | undefined;

  constructor(private readonly session: SessionContext) {}

  readonly structure = async (): Promise<StructureStatus> => {
    const structure = await this.read();
    const paths = structure.paths.map(
      ({ step, path, uri, depth, isAttribute, count, least, most, sample }): PathRow => ({
        step: shorten(step, LONGEST_CELL),
        path: shorten(path, 5 * LONGEST_CELL),
        uri: shorten(uri, LONGEST_CELL),
        depth,
        isAttribute,
        count,
        least,
        most,
        sample,
      }),
    );
    const warning = malformedWarning(structure) ?? omissionWarning(structure);
    return { paths, warning: notice(warning, unreadWarning(structure)) };
  };

  readonly filterByPath = async (index: number): Promise<void> => {
    const node = (await this.read()).paths.at(index);
    if (!node) return;
    const step = ({ uri, localName }: PathNode) => ({ uri, localName });
    this.session.events.limitToPath({
      name: node.path,
      elements: elementOf(node).lineage.map(step),
      attribute: node.isAttribute ? step(node) : undefined,
    });
  };

  readonly chooseRecords = async (index: number, isAtAllDepths = false): Promise<void> => {
    const node = (await this.read()).paths.at(index);
    const element = node && elementOf(node);
    this.chosen = element && {
      key: keyOf(element),
      localName: element.localName,
      pattern: isAtAllDepths ? atAllDepths(element) : undefined,
    };
    this.current = undefined;
  };

  readonly chooseColumns = (options: Partial<ColumnOptions>): void => {
    this.options = { ...this.options, ...options };
    this.current = undefined;
  };

  readonly records = async (): Promise<RecordsStatus> => {
    await this.read();
    const shown = await this.table();
    const { structure, choice, columns } = shown;
    const { table } = shown.records;
    return {
      ...choicesFor(structure, table),
      isGuess: choice.path === undefined,
      options: { pivot: choice.pivot, parents: choice.parents },
      suggested: SWITCHES.filter((name) => !choice[name] && APPLIES[name](table)),
      count: table.count,
      columns,
      hiddenColumns: table.columns.length - columns.length,
      warning: warningFor(shown),
    };
  };

  readonly listRecords = async (query: RowQuery): Promise<RowListStatus> => {
    if (JSON.stringify(query) !== JSON.stringify(this.query)) this.query = query;
    const list = this.listOf(await this.table());
    await endsWithin(list.finished, REPORT_MS);
    return list.status;
  };

  readonly stopListingRecords = (): void => this.list?.stop();

  readonly recordRows = async (from: number, count: number): Promise<RecordRow[]> => {
    const shown = await this.table();
    const { columns } = shown.records.table;
    return (await this.listOf(shown).slice(from, count)).map(({ index, values }) => {
      const brief = (i: number) => fit(inCell(columns[i], values[i]), IN_CELL).value;
      const cells = shown.columns.map(({ index: i }) => [i, brief(i)] as const);
      return { index, values: Object.fromEntries(cells) };
    });
  };

  readonly recordCell = async (position: number, at: number): Promise<WholeCell | undefined> => {
    const list = this.listOf(await this.table());
    const row = (await list.slice(position, 1)).at(0);
    const column = list.records.table.columns.at(at);
    return row && column && { index: row.index, ...fit(inCell(column, row.values[at]), IN_PANE) };
  };

  readonly copyRecords = async (range: CellRange): Promise<void> =>
    copyCells(this.listOf(await this.table()), range);

  readonly selectRecord = async (position: number, open: boolean): Promise<void> => {
    const row = (await this.listOf(await this.table()).slice(position, 1)).at(0);
    if (!row) return;
    const { events, subject, owner } = this.session;
    subject.editor?.highlight(row, true);
    if (!open) return;
    if (subject.editor) return subject.editor.open(row);
    events.showAll();
    events.showOffset(row.start.offset);
    owner.showTab('events');
  };

  readonly exportRecords = async (format: RecordFormatName): Promise<void> => {
    const { structure, records } = await this.table();
    const { subject, owner } = this.session;
    const { delimiter } = owner.options;
    const saved = exportRecords(
      { of: subject.uri, structure, records, format, delimiter },
      owner.disk,
    );
    subject.snapshot.putFirst(saved);
    await saved;
  };

  readonly generateHandler = async (target?: Target): Promise<void> => {
    const { structure, choice } = await this.table();
    await openHandler(structure, tableForHandler(structure, choice), target);
  };

  private read(): Promise<Structure> {
    this.session.setStopped(false);
    return structureOf(this.session.subject.snapshot);
  }

  private async table(): Promise<Shown> {
    const { snapshot } = this.session.subject;
    const structure = await structureOf(snapshot);
    if (this.current?.structure !== structure)
      this.current = { structure, shown: this.open(snapshot, structure) };
    return this.current.shown;
  }

  /** The rows for the latest query. The work on any other list is stopped. */
  private listOf({ records }: Shown): RowList {
    if (this.list?.records === records && this.list.query === this.query) return this.list;
    this.list?.stop();
    this.list = new RowList(records, this.query, this.session.subject.snapshot.pace);
    this.list.finished.catch((error: unknown) => this.session.failed(error));
    return this.list;
  }

  /** What was chosen last, if the document still has it. */
  private pathIn({ paths }: Structure): TableChoice['path'] {
    const { chosen } = this;
    const named = paths.filter((node) => !node.isAttribute && node.localName === chosen?.localName);
    if (named.length === 0) return undefined;
    return chosen?.pattern ?? named.find((node) => keyOf(node) === chosen?.key);
  }

  private async open(snapshot: Snapshot, structure: Structure): Promise<Shown> {
    const { source, options, pace } = snapshot;
    const path = this.pathIn(structure);
    const wanted = this.options;
    const openWith = async (switches: ColumnOptions): Promise<Shown> => {
      const choice = { path, ...switches };
      const records = await openRecords(source, options, structure, choice, pace);
      const columns = (await profileColumns(records, pace)).slice(0, MOST_COLUMNS);
      return { structure, choice, records, columns };
    };
    // An error in place of the table would also hide the switch that caused it.
    const shown = await openWith(wanted).catch(async (error: unknown) => {
      if (!(error instanceof UserError) || !SWITCHES.some((name) => wanted[name])) throw error;
      if (this.options === wanted) this.options = PLAIN;
      return { ...(await openWith(PLAIN)), refusal: error.message };
    });
    unlessCancelled(this.readOnce(shown, snapshot)).catch((error: unknown) =>
      this.session.failed(error),
    );
    return shown;
  }

  /** One pass leaves resume points, so that any row can then be reached at once. */
  private async readOnce({ records }: Shown, snapshot: Snapshot): Promise<void> {
    const { current } = this;
    for await (const _rows of records.batches()) {
      if (this.current !== current) return;
      await snapshot.giveWay();
    }
  }
}
