import { lastAtMost } from '../io/bisect';
import { BYTE_ORDER_MARK, csvLine } from '../io/csv';
import { jsonLine } from '../io/json-lines';
import type { Source } from '../io/source';
import type { Attributes, Handler, Locator, ParserOptions } from '../parser';
import { canSave, save, type Checkpoint, type State } from '../parser/engine';
import { detach } from '../parser/markup';
import { ORIGIN, type Range } from '../parser/text';
import { pass } from '../trace/pass';
import type { PathNode } from './structure';
import { actionsOf, elementOf, type Actions, type Column, type Table } from './table';

/** Null is a field that the record lacks. A column holds one level of lists for each of its repeats. */
export type Value = string | null | Value[];

export interface Row extends Range {
  readonly values: readonly Value[];
}

/** Where reading can go on, just after a record. */
interface ResumePoint {
  readonly rows: number;
  readonly checkpoint: Checkpoint;
  readonly inherited: readonly Value[];
}

class RowHandler implements Handler {
  rows: Row[] = [];
  values: Value[];
  private readonly actions: Map<PathNode, Actions>;
  private current: PathNode;
  /** Open elements that do not matter to the table. */
  private skipping = 0;
  private start = ORIGIN;
  /** The text in the open elements that have a column, and where each one's starts. */
  private readonly pieces: string[] = [];
  private readonly textStarts: number[] = [];
  private locator: Locator | undefined;

  constructor(
    private readonly table: Table,
    from?: ResumePoint,
  ) {
    this.actions = actionsOf(table);
    this.current = (from ? table.record : table.record.lineage[0]).parent ?? table.record;
    this.values = [...(from?.inherited ?? [])];
  }

  setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    const { columns, record } = this.table;
    const node = this.skipping > 0 ? undefined : this.current.find(false, uri, localName || qName);
    const actions = node && this.actions.get(node);
    if (!node || !actions) {
      this.skipping++;
      return;
    }
    this.current = node;
    if (node === record) {
      this.start = this.locator?.getRange().start ?? ORIGIN;
      this.values = columns.map(({ inherited, repeats }, i) =>
        inherited ? this.values[i] : repeats.length > 0 ? [] : null,
      );
    }
    for (const { index, level } of actions.extend)
      this.latestList(index, level).push(level < columns[index].repeats.length - 1 ? [] : null);
    for (const index of actions.attributes) {
      const name = columns[index].node;
      this.put(
        index,
        name.uri ? attributes.getValue(name.uri, name.localName) : attributes.getValue(name.qName),
      );
    }
    if (actions.text !== undefined) this.textStarts.push(this.pieces.length);
  }

  endElement(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const { current } = this;
    const column = this.actions.get(current)?.text;
    if (column !== undefined) this.put(column, this.pieces.slice(this.textStarts.pop()).join(''));
    if (this.textStarts.length === 0) this.pieces.length = 0;
    if (current === this.table.record) {
      this.rows.push({
        values: [...this.values],
        start: this.start,
        end: this.locator?.getRange().end ?? ORIGIN,
      });
    }
    this.current = current.parent ?? current;
  }

  characters(text: string): void {
    if (this.textStarts.length > 0) this.pieces.push(text);
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  private put(index: number, value: string | null): void {
    const { repeats, node } = this.table.columns[index];
    if (repeats.length === 0) {
      this.values[index] = value;
      return;
    }
    const list = this.latestList(index, repeats.length - 1);
    if (repeats.at(-1) === elementOf(node)) list.push(value);
    else list[list.length - 1] = value;
  }

  private latestList(index: number, level: number): Value[] {
    let list = this.values[index] as Value[];
    for (let i = 0; i < level; i++) list = list.at(-1) as Value[];
    return list;
  }
}

/** Listening keeps unread references in the values. The structure has already told of them. */
const onUnread = (): void => {};

/** Text between two resume points. */
const RESUME_DISTANCE = 0x20000;

/** A document's records. Reading them all once leaves resume points, from which any can be read again. */
export class Records {
  private readonly resumePoints: (ResumePoint | undefined)[] = [undefined];

  constructor(
    readonly source: Source,
    private readonly options: ParserOptions,
    readonly table: Table,
  ) {}

  /** All the rows, a few at a time. */
  async *batches(): AsyncGenerator<Row[]> {
    const handler = new RowHandler(this.table);
    let given = 0;
    let seen = 0;
    const afterToken = (scanner: State): void => {
      const rows = given + handler.rows.length;
      if (rows > seen) this.noteResumePoint(scanner, rows, handler.values);
      seen = rows;
    };
    for await (const _ of pass(this.source, this.options, { handler, onUnread, afterToken })) {
      given += handler.rows.length;
      yield handler.rows.splice(0);
    }
  }

  async slice(from: number, count: number, pause?: () => Promise<void>): Promise<Row[]> {
    const { resumePoints } = this;
    const point =
      resumePoints[lastAtMost(resumePoints.length, (i) => resumePoints[i]?.rows ?? 0, from)];
    const handler = new RowHandler(this.table, point);
    const skip = from - (point?.rows ?? 0);
    const wanted = skip + Math.min(count, this.table.record.count - from);
    const afterToken = () => handler.rows.length >= wanted;
    const listener = { handler, onUnread, afterToken, from: point?.checkpoint };
    for await (const _ of pass(this.source, this.options, listener)) await pause?.();
    return handler.rows.slice(skip, wanted);
  }

  /** Call just after a record. */
  private noteResumePoint(scanner: State, rows: number, values: readonly Value[]): void {
    const last = this.resumePoints.at(-1)?.checkpoint.position.offset ?? 0;
    const isDue = scanner.base + scanner.pos >= last + RESUME_DISTANCE;
    if (!isDue || !canSave(scanner) || scanner.reference) return;
    const inherited = values
      .filter((_, i) => this.table.columns[i].inherited)
      .map((value) => (typeof value === 'string' ? detach(value) : value));
    this.resumePoints.push({ rows, checkpoint: save(scanner), inherited });
  }
}

/** A value as a cell has it, where a flag that is there would otherwise be as blank as one that is not. */
export function inCell(column: Column, value: Value): Value {
  if (!column.isFlag || value === null) return value;
  return Array.isArray(value) ? value.map((each) => inCell(column, each)) : 'true';
}

/** A list is a JSON array, the one form that loses nothing. */
const cellText = (value: Value): string =>
  Array.isArray(value) ? (value.length > 0 ? JSON.stringify(value) : '') : (value ?? '');

export const RECORD_FORMATS = {
  csv: {
    header: ({ columns }) => BYTE_ORDER_MARK + csvLine(columns.map(({ name }) => name)),
    line: ({ columns }, { values }) =>
      csvLine(columns.map((column, i) => cellText(inCell(column, values[i])))),
  },
  jsonl: {
    header: () => '',
    line: ({ columns }, { values }) =>
      jsonLine(Object.fromEntries(columns.map(({ name }, i) => [name, values[i]]))),
  },
} satisfies Record<string, { header(table: Table): string; line(table: Table, row: Row): string }>;

export type RecordFormatName = keyof typeof RECORD_FORMATS;
