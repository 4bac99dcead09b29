import { Pace, unlessCancelled } from '../../io/pace';
import { textsOf } from './cell-values';
import { inCell, type Records, type Row } from './records';
import { sortByValue } from './value-order';

export interface RowQuery {
  /** Keeps the rows that have this in a value of any column, in either case. */
  readonly search: string;
  /** By a column's name. One that the table lacks sorts nothing. */
  readonly sort?: { readonly column: string; readonly isDescending: boolean };
}

export interface NumberedRow extends Row {
  /** Its place among all the records, from 0. */
  readonly index: number;
}

export interface RowListStatus {
  /** How many rows are listed so far. */
  readonly count: number;
  /** From 0 to 1, until the list is complete. */
  readonly progress?: number;
  readonly isStopped: boolean;
  readonly isSorted: boolean;
  readonly isTooLargeToSort: boolean;
}

/** How much may be held in memory to be sorted. The characters are those of the records' XML. */
export const SORT_LIMITS = { rows: 250_000, cells: 2_500_000, characters: 50_000_000 };

/** Matches that lie within so many records of the first are read in one go. */
const NEAR = 200;

/** The rows that a query lists. A search keeps only their numbers, so it takes a table of any size. */
export class RowList {
  /** Rejects if the records cannot be read, but not if the work is stopped or cancelled. */
  readonly finished: Promise<void>;
  private readonly matches: number[] | undefined;
  private sorted: NumberedRow[] | undefined;
  private progress: number | undefined = 0;
  private isStopped = false;
  private isTooLargeToSort = false;
  /** Cancels only the search and the sort. Rows can still be read after that. */
  private readonly reading: Pace;

  constructor(
    readonly records: Records,
    readonly query: RowQuery,
    private readonly pace: Pace,
    private readonly limits = SORT_LIMITS,
  ) {
    this.reading = new Pace({ parent: pace });
    this.matches = query.search ? [] : undefined;
    this.finished = unlessCancelled(this.read());
  }

  get status(): RowListStatus {
    const { progress, isStopped, isTooLargeToSort } = this;
    const count = this.matches?.length ?? this.records.table.count;
    return { count, progress, isStopped, isSorted: !!this.sorted, isTooLargeToSort };
  }

  /** What has been found so far stays listed, in the document's order. */
  stop(): void {
    this.isStopped = this.progress !== undefined;
    this.reading.cancel();
  }

  async slice(from: number, count: number): Promise<NumberedRow[]> {
    if (this.sorted) return this.sorted.slice(from, from + count);
    if (!this.matches) return this.recordsFrom(from, count);
    const rows: NumberedRow[] = [];
    const wanted = this.matches.slice(from, from + count);
    while (rows.length < wanted.length) {
      const first = wanted[rows.length];
      const near = wanted.slice(rows.length, rows.length + NEAR).filter((i) => i < first + NEAR);
      const run = await this.recordsFrom(first, near[near.length - 1] - first + 1);
      rows.push(...near.map((index) => run[index - first]));
    }
    return rows;
  }

  private async recordsFrom(from: number, count: number): Promise<NumberedRow[]> {
    const rows = await this.records.slice(from, count, this.pace);
    return rows.map((row, i) => ({ ...row, index: from + i }));
  }

  private async read(): Promise<void> {
    const { sort } = this.query;
    const { columns, count } = this.records.table;
    const at = columns.findIndex(({ name }) => name === sort?.column);
    this.isTooLargeToSort = at >= 0 && !this.matches && !this.fits(count, 0);
    const kept = await this.scan(at >= 0 && !this.isTooLargeToSort);
    if (kept && sort) {
      const valueOf = ({ values }: Row) => inCell(columns[at], values[at]);
      this.sorted = await sortByValue(kept, valueOf, sort.isDescending, this.reading);
    }
    this.progress = undefined;
    this.isStopped = false;
  }

  private fits(rows: number, characters: number): boolean {
    const { limits } = this;
    const cells = rows * this.records.table.columns.length;
    return rows <= limits.rows && cells <= limits.cells && characters <= limits.characters;
  }

  /** Notes the matches. It also returns their rows, if it is asked to keep them and they fit in memory. */
  private async scan(keeps: boolean): Promise<NumberedRow[] | undefined> {
    const { records, matches } = this;
    if (!keeps && !matches) return undefined;
    const { columns, count } = records.table;
    const search = this.query.search.toLowerCase();
    const has = (text: string) => text.toLowerCase().includes(search);
    const isMatch = ({ values }: Row) =>
      values.some((value, i) => textsOf(inCell(columns[i], value)).some(has));
    let kept: NumberedRow[] | undefined = keeps ? [] : undefined;
    let [seen, characters] = [0, 0];
    for await (const rows of records.batches()) {
      await this.reading.breathe();
      for (const row of rows) {
        const index = seen++;
        if (matches && !isMatch(row)) continue;
        matches?.push(index);
        // A value is a slice of the text around it, all of which it would keep in memory.
        kept?.push({ ...(matches ? structuredClone(row) : row), index });
        characters += row.end.offset - row.start.offset;
      }
      this.progress = seen / count;
      if (!kept || this.fits(kept.length, characters)) continue;
      kept = undefined;
      this.isTooLargeToSort = true;
      if (!matches) break;
    }
    return kept;
  }
}
