import * as vscode from 'vscode';
import type { Target } from '../../handlers/generate';
import { unlessCancelled } from '../../io/pace';
import type {
  Answers,
  PathRow,
  RecordsStatus,
  ShapeRequests,
  StructureStatus,
} from '../../panel/protocol';
import { shorten } from '../../parser/text';
import { structureOf } from '../../shape/kept-structure';
import {
  RECORD_FORMATS,
  Records,
  inCell,
  type RecordFormatName,
  type Value,
} from '../../shape/records';
import type { PathNode, Structure } from '../../shape/structure';
import { elementOf, tableOf } from '../../shape/table';
import { malformedWarning, omissionWarning, unreadWarningOf } from '../../shape/warnings';
import { openHandler } from '../generate';
import { saveExport } from '../save';
import type { SessionContext } from './session-context';

const LONGEST_CELL = 200;
const MOST_CHOICES = 200;
const MOST_COLUMNS = 100;
const MOST_ENTRIES = 40;

const unreadWarning = (structure: Structure): string | undefined =>
  unreadWarningOf(structure, 'The setting xmlTrace.external');

/** The warnings that apply, as one notice. */
const notice = (...warnings: (string | undefined)[]): string | undefined =>
  warnings.filter(Boolean).join(' ') || undefined;

/** As much of a value as a cell can show. An ellipsis stands for the entries that are left out. */
function brief(value: Value): Value {
  let room = MOST_ENTRIES;
  const cut = (each: Value): Value => {
    if (!Array.isArray(each)) return each && shorten(each, LONGEST_CELL);
    const entries: Value[] = [];
    while (entries.length < each.length && room-- > 0) entries.push(cut(each[entries.length]));
    return entries.length < each.length ? [...entries, '…'] : entries;
  };
  return cut(value);
}

/** Tells a path from all others, also across edits. */
const keyOf = ({ lineage }: PathNode): string =>
  JSON.stringify(lineage.map(({ uri, localName, isAttribute }) => [uri, localName, isAttribute]));

/** Answers what the Structure and Records tabs ask. */
export class ShapeTabs implements Answers<ShapeRequests> {
  private chosen: { key: string; localName: string } | undefined;
  private current: { structure: Structure; records: Records } | undefined;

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

  readonly chooseRecords = async (index: number): Promise<void> => {
    const node = (await this.read()).paths.at(index);
    this.chosen = node && { key: keyOf(elementOf(node)), localName: elementOf(node).localName };
  };

  readonly records = async (): Promise<RecordsStatus> => {
    await this.read();
    const { structure, records } = await this.table();
    const { record, columns } = records.table;
    const likely = structure.paths.filter(({ most, isAttribute }) => most > 1 && !isAttribute);
    const offered = new Set([record, ...likely.slice(0, MOST_CHOICES)]);
    const malformed = malformedWarning(structure);
    return {
      path: structure.paths.indexOf(record),
      choices: structure.paths.flatMap((each, i) =>
        offered.has(each) ? [[i, each.path] as const] : [],
      ),
      count: record.count,
      columns: columns
        .slice(0, MOST_COLUMNS)
        .map(({ name, node, repeats }) => ({
          name,
          length:
            node.sample.length * (1 + repeats.length / 2) + 8 * Math.max(0, repeats.length - 1),
        })),
      hiddenColumns: Math.max(0, columns.length - MOST_COLUMNS),
      warning: notice(
        malformed && `${malformed} These rows are recovered, and cannot be exported.`,
        unreadWarning(structure),
      ),
    };
  };

  readonly recordRows = async (from: number, count: number): Promise<Value[][]> => {
    const { records } = await this.table();
    const rows = await records.slice(from, count, this.session.subject.snapshot.pace.breathe);
    const columns = records.table.columns.slice(0, MOST_COLUMNS);
    return rows.map(({ values }) => columns.map((column, i) => brief(inCell(column, values[i]))));
  };

  readonly selectRecord = async (index: number, open: boolean): Promise<void> => {
    const row = (await (await this.table()).records.slice(index, 1)).at(0);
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
    const warning = malformedWarning(structure);
    if (warning) throw new Error(`${warning} Nothing was exported.`);
    const { header, line } = RECORD_FORMATS[format];
    const { subject, owner } = this.session;
    await saveExport(
      {
        of: subject.uri,
        what: 'records',
        format,
        async *produce(pace, show) {
          yield header(records.table);
          for await (const rows of records.batches()) {
            yield rows.map((row) => line(records.table, row)).join('');
            show(records.source.fractionAt(rows.at(-1)?.end.offset ?? 0));
            await pace.breathe();
          }
          const unread = unreadWarning(structure);
          if (unread) void vscode.window.showWarningMessage(unread);
        },
      },
      owner.disk,
    );
  };

  readonly generateHandler = async (target?: Target): Promise<void> => {
    const { structure, records } = await this.table();
    await openHandler(structure, records.table, target);
  };

  private read(): Promise<Structure> {
    this.session.setStopped(false);
    return structureOf(this.session.subject.snapshot);
  }

  private async table(): Promise<{ structure: Structure; records: Records }> {
    const { snapshot } = this.session.subject;
    const structure = await structureOf(snapshot);
    const { chosen, current } = this;
    const choice =
      chosen &&
      structure.paths.find(
        (node) => node.localName === chosen.localName && keyOf(node) === chosen.key,
      );
    if (current?.structure === structure && (!choice || choice === current.records.table.record))
      return current;

    const records = new Records(snapshot.source, snapshot.options, tableOf(structure, choice));
    this.current = { structure, records };
    // One pass leaves resume points, so that any row can then be reached at once.
    const readOnce = async () => {
      for await (const _rows of records.batches()) {
        if (this.current?.records !== records) return;
        await snapshot.pace.breathe();
      }
    };
    unlessCancelled(readOnce()).catch((error: unknown) => this.session.failed(error));
    return this.current;
  }
}
