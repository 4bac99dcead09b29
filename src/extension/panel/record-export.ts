import * as vscode from 'vscode';
import { ByteWriter } from '../../io/byte-writer';
import type { Disk } from '../../io/disk';
import type { Pace } from '../../io/pace';
import { LongCells, RecoveredRows } from '../../shape/records/record-notes';
import {
  RECORD_FORMATS,
  type RecordFormatName,
  type Records,
  type Row,
} from '../../shape/records/records';
import type { Structure } from '../../shape/structure/structure';
import { malformedWarning, unreadWarningOf } from '../../shape/structure/warnings';
import { withProgress, withoutLinks } from '../editor';
import { saveExport } from '../files/save';
import { EXTERNAL_SETTING } from '../settings';

export interface RecordExport {
  readonly of: vscode.Uri;
  readonly structure: Structure;
  readonly records: Records;
  readonly format: RecordFormatName;
  readonly delimiter: string;
}

export const unreadWarning = (structure: Structure): string | undefined =>
  unreadWarningOf(structure, EXTERNAL_SETTING);

/** Saves all the rows. Those of a malformed document are saved only if the user insists. */
export async function exportRecords(
  { of, structure, records, format, delimiter }: RecordExport,
  disk: Disk | undefined,
): Promise<void> {
  if (structure.firstError && !(await confirmRecovered(structure, records))) return;
  const { table } = records;
  const { header, writeLine } = RECORD_FORMATS[format];
  const longCells = format === 'csv' ? new LongCells(table) : undefined;
  async function* produce(pace: Pace, show: (fraction: number) => void) {
    const out = new ByteWriter();
    const write = (piece: string) => out.text(piece);
    yield header(table, delimiter);
    for await (const rows of paced(records, pace, show)) {
      for (const row of rows) {
        writeLine(table, row, write, delimiter);
        longCells?.add(row);
      }
      yield out.take();
    }
    for (const warning of [unreadWarning(structure), longCells?.warning]) {
      if (warning) void vscode.window.showWarningMessage(withoutLinks(warning));
    }
  }
  await saveExport({ of, what: 'records', format, produce }, disk);
}

/** Says how many errors there are and which rows they touch, and asks whether to go on. */
async function confirmRecovered(structure: Structure, records: Records): Promise<boolean> {
  const summary = await withProgress('Finding the rows with errors', async (pace, show) => {
    const recovered = new RecoveredRows(structure);
    for await (const rows of paced(records, pace, show)) for (const row of rows) recovered.add(row);
    return recovered.summary;
  });
  if (!summary) return false;
  const detail = withoutLinks(malformedWarning(structure) ?? '');
  return Boolean(
    await vscode.window.showWarningMessage(summary, { modal: true, detail }, 'Export Anyway'),
  );
}

async function* paced(
  records: Records,
  pace: Pace,
  show: (fraction: number) => void,
): AsyncGenerator<Row[]> {
  for await (const rows of records.batches()) {
    yield rows;
    show(records.source.fractionAt(rows.at(-1)?.end.offset ?? 0));
    await pace.breathe();
  }
}
