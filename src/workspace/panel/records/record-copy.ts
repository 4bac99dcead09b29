import type { Pace } from '../../../io/pace';
import { UserError } from '../../../io/user-error';
import { counted, grouped } from '../../../parser/text';
import { loneCell, tabbedLine } from '../../../shape/records/cell-values';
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
  ui: PanelUi,
  pace: Pace,
) {
  if (last - first >= MOST_ROWS) throw tooMuch(MOST_ROWS, 'rows');
  let [text, cells] = ['', 0];
  for (let from = first; from <= last; from += ROWS_AT_ONCE) {
    const rows = await list.slice(from, Math.min(ROWS_AT_ONCE, last + 1 - from));
    text += rows.map((row) => tabbedLine(list.records.table, row, columns)).join('');
    cells += rows.length * columns.length;
    if (text.length > MOST_CHARACTERS) throw tooMuch(MOST_CHARACTERS, 'characters');
    await pace.breathe();
  }
  if (cells > 0) await ui.copy(cells === 1 ? loneCell(text) : text, counted(cells, 'cell'));
}

/** Copies whole values as tab-separated text. If that takes long, it can be cancelled. */
export async function copyCells(list: RowList, range: CellRange, ui: PanelUi): Promise<void> {
  await ui.withLateProgress('Copying the cells', (pace) => copyAtPace(list, range, ui, pace));
}
