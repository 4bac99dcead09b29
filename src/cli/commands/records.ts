import { escapeInvisible } from '../../parser/text';
import { RECORD_FORMATS, Records, type RecordFormatName } from '../../shape/records';
import { tableOf } from '../../shape/table';
import { choice, pathOption, type CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { progress, stderr, stdout, writeHeader, writeDocumentText } from '../output';
import { soundStructureOf } from '../structure';

interface Flags {
  readonly path?: string;
  readonly format: RecordFormatName;
}

async function run(input: InputFile, flags: Flags): Promise<void> {
  const structure = await soundStructureOf(input);
  if (!structure) return;
  const table = tableOf(structure, flags.path);
  if (flags.path === undefined && stderr.isTerminal)
    stderr.write(`Records are ${escapeInvisible(table.record.path)}. Choose others with --path.\n`);
  await stderr.flush();
  const format = RECORD_FORMATS[flags.format];
  writeHeader(format.header(table));
  for await (const rows of new Records(input.source, input.options, table).batches()) {
    for (const row of rows) writeDocumentText(format.line(table, row));
    await stdout.flush();
    if (!stdout.isTerminal && rows.length > 0)
      progress.show(input.source.fractionAt(rows[0].end.offset));
  }
}

export const records: CommandDefinition<Flags> = {
  usage: 'records <file>',
  description: 'print a repeating element as a table',
  options: [pathOption(), choice('--format <format>', 'how to print', Object.keys(RECORD_FORMATS))],
  readsTwice: true,
  run,
};
