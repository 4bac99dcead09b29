import { CsvWriter } from '../../../io/csv';
import type { Pace } from '../../../io/pace';
import { UserError } from '../../../io/user-error';
import { counted, grouped } from '../../../parser/text';
import { copiedLine, loneCell } from '../../../shape/records/cell-values';
import type { RowList } from '../../../shape/records/row-list';
import type { PanelUi } from '../ports';
import type { CellRange } from '../protocol';

const MOST_ROWS = 100_000;
const MOST_CHARACTERS = 50_000_000;
const ROWS_AT_ONCE = 1000;

const tooMuch = (limit: number, unit: string): Error =>
  new UserError(
    `Up to ${grouped(limit)} ${unit} can be copied. Export the records to get them all.`,
  );

async function copyAtPace(
  list: RowList,
  { first, last, columns }: CellRange,
  csv: CsvWriter,
  ui: PanelUi,
  pace: Pace,
) {
  if (last - first >= MOST_ROWS) throw tooMuch(MOST_ROWS, 'rows');
  let [text, cells] = ['', 0];
  for (let from = first; from <= last; from += ROWS_AT_ONCE) {
    const rows = await list.slice(from, Math.min(ROWS_AT_ONCE, last + 1 - from));
    text += rows.map((row) => copiedLine(list.records.table, row, columns, csv)).join('');
    cells += rows.length * columns.length;
    if (text.length > MOST_CHARACTERS) throw tooMuch(MOST_CHARACTERS, 'characters');
    await pace.breathe();
  }
  const guarded = csv.guarded > 0 ? `, ${grouped(csv.guarded)} with the formula guard` : '';
  if (cells > 0)
    await ui.copy(cells === 1 ? loneCell(text) : text, counted(cells, 'cell') + guarded);
}

/** Copies whole values as tab-separated text. If that takes long, it can be cancelled. */
export async function copyCells(
  list: RowList,
  range: CellRange,
  formulaGuard: boolean,
  ui: PanelUi,
): Promise<void> {
  const csv = new CsvWriter({ delimiter: '\t', formulaGuard });
  await ui.withLateProgress('Copying the cells', (pace) => copyAtPace(list, range, csv, ui, pace));
}
