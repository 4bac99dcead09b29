/** Which columns tell the rows apart, and how much room they need, to judge by the first rows. */
import type { Pace } from '../../io/pace';
import { textsOf } from './cell-values';
import { inCell, type Records } from './records';
import type { Value } from './table';

const SAMPLE = { rows: 5000, cells: 300_000, characters: 4_000_000 };
/** The share of a column's values that must fit in its length. */
const COVERED = 0.9;
/** The characters that it takes to set a list's entry apart. */
const AROUND_ENTRY = 2;

export interface ColumnProfile {
  /** Its place in the table, and so in an export. */
  readonly index: number;
  readonly name: string;
  /** In characters. */
  readonly length: number;
}

const RANKS = { telling: 0, mostlyEmpty: 1, constant: 2, empty: 3 };

function rankOf(filled: readonly Value[], rows: number): number {
  if (filled.length === 0) return RANKS.empty;
  if (filled.length < rows / 2) return RANKS.mostlyEmpty;
  const first = JSON.stringify(filled[0]);
  const isConstant = filled.length === rows && filled.every((v) => JSON.stringify(v) === first);
  return isConstant ? RANKS.constant : RANKS.telling;
}

function lengthOf(value: Value): number {
  if (!Array.isArray(value)) return value?.length ?? 1;
  return value.reduce((sum, entry) => sum + lengthOf(entry) + AROUND_ENTRY, 0);
}

async function sampleOf(records: Records, pace: Pace) {
  const most = Math.min(SAMPLE.rows, Math.ceil(SAMPLE.cells / records.table.columns.length));
  const sample: (readonly Value[])[] = [];
  let characters = 0;
  for await (const rows of records.batches()) {
    for (const { values, start, end } of rows) {
      characters += end.offset - start.offset;
      if (sample.push(values) >= most || characters > SAMPLE.characters) return sample;
    }
    await pace.breathe();
  }
  return sample;
}

/** All the columns: first those that tell rows apart, in table order, then the mostly empty and constant ones. */
export async function profileColumns(records: Records, pace: Pace): Promise<ColumnProfile[]> {
  const sample = await sampleOf(records, pace);
  const ranked: { rank: number; profile: ColumnProfile }[] = [];
  for (const [index, column] of records.table.columns.entries()) {
    const filled = sample
      .map((values) => inCell(column, values[index]))
      .filter((value) => textsOf(value).length > 0);
    const lengths = filled.map(lengthOf).sort((a, b) => a - b);
    const length = lengths.at(Math.floor(lengths.length * COVERED)) ?? 0;
    const profile = { index, name: column.name, length };
    ranked.push({ rank: rankOf(filled, sample.length), profile });
    await pace.breathe();
  }
  return ranked.sort((a, b) => a.rank - b.rank).map(({ profile }) => profile);
}
