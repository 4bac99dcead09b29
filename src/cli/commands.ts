import { generateHandler, type Target } from '../handlers/generate';
import { BYTE_ORDER_MARK } from '../io/csv';
import { jsonLine } from '../io/json-lines';
import { CanonicalHandler, EchoHandler } from '../parser';
import { counted, escapeInvisible, grouped } from '../parser/text';
import { LABEL_NAMES, OutlineBuilder } from '../shape/outline';
import { RECORD_FORMATS, Records, type RecordFormatName } from '../shape/records';
import { readStructure, type PathNode, type Structure } from '../shape/structure';
import { tableOf } from '../shape/table';
import { omissionWarning } from '../shape/warnings';
import { isError, type TraceEvent } from '../trace/event';
import { pass } from '../trace/pass';
import { STRICT_SAX } from '../trace/sax-settings';
import { EVENT_FORMATS, quote, type EventFormatName } from '../trace/views/format';
import { SAX2_VIEW, type View } from '../trace/views/view';
import type { InputFile } from './input';
import { progress, stderr, stdout } from './output';
import { Report, Status, excerpt, exitWith } from './report';

const MOST_OUTLINE_LINES = 100_000;

function writeHeader(header: string): void {
  stdout.write(stdout.isTerminal ? header.replace(BYTE_ORDER_MARK, '') : header);
}

/** What a terminal shows must not be able to command it. A file or pipe gets the text as it is. */
function writeDocumentText(text: string): void {
  stdout.write(stdout.isTerminal ? text.replace(/[^\t\r\n]+/g, escapeInvisible) : text);
}

export async function events(
  input: InputFile,
  flags: { api: View['api']; format: EventFormatName; mergeText?: boolean },
): Promise<void> {
  const { source, options } = input;
  const namespaces = options.namespaces ?? true;
  const views: Record<View['api'], View> = {
    sax2: { ...SAX2_VIEW, namespaces, mergeText: flags.mergeText ?? false },
    pull: { api: 'pull', namespaces, tokens: false },
    sax: { api: 'sax', ...STRICT_SAX, xmlns: namespaces },
  };
  const format = EVENT_FORMATS[flags.format];
  let number = 0;
  let batch: readonly TraceEvent[] = [];
  const onEvents = (events: readonly TraceEvent[]) => void (batch = events);
  for await (const offset of pass(source, options, { view: views[flags.api], onEvents })) {
    for (const event of batch) {
      if (number === 0) writeHeader(format.header);
      const line = format.line(event, ++number, stdout.style);
      if (flags.format === 'csv') writeDocumentText(line);
      else stdout.write(line);
      if (isError(event)) exitWith(Status.NotWellFormed);
      if (event.problem && flags.format === 'text' && stdout.isTerminal)
        stdout.write(await excerpt(input, event.problem, stdout));
    }
    await stdout.flush();
    if (!stdout.isTerminal) progress.show(source.fractionAt(offset));
  }
}

export async function check(
  input: InputFile,
  { format }: { format: 'text' | 'jsonl' },
): Promise<void> {
  const report = new Report(input, stdout, format);
  for await (const offset of pass(input.source, input.options, { onProblem: report.add }))
    await report.flush(offset);
  await report.flush();
  if (report.errors === 0 && stderr.isTerminal)
    stderr.write(`${escapeInvisible(input.name)} is well-formed.\n`);
}

export async function outline(input: InputFile): Promise<void> {
  const report = new Report(input, stderr);
  const builder = new OutlineBuilder({ labelNames: LABEL_NAMES, maxSymbols: MOST_OUTLINE_LINES });
  const listener = { handler: builder, onProblem: report.add };
  for await (const offset of pass(input.source, input.options, listener))
    await report.flush(offset);
  const { nodes, omitted } = await builder.outline(report.flush);

  const todo = nodes.reverse().map((node) => ({ node, depth: 0 }));
  for (let item = todo.pop(); item; item = todo.pop()) {
    const { name, label, range, children } = item.node;
    const place = stdout.style('quiet', `${range.start.line}:${range.start.column}`);
    stdout.write(
      `${'  '.repeat(item.depth)}${stdout.style('name', escapeInvisible(name))}${label && ` ${label}`}  ${place}\n`,
    );
    for (const node of children.reverse()) todo.push({ node, depth: item.depth + 1 });
  }
  if (omitted > 0)
    stderr.write(
      `${counted(omitted, 'deeper or later element')} left out. "xml-trace paths" sums up a document of any size.\n`,
    );
  await report.flush();
}

/** It stops at the first error, so that what recovery guessed never passes for the document. */
export async function echo(
  input: InputFile,
  { canonical }: { canonical?: boolean },
): Promise<void> {
  const report = new Report(input, stderr);
  const handler = new (canonical ? CanonicalHandler : EchoHandler)((text) => {
    if (report.errors === 0) writeDocumentText(text);
  });
  const listener = { handler, onProblem: report.add, afterToken: () => report.errors > 0 };
  for await (const offset of pass(input.source, input.options, listener))
    await report.flush(stdout.isTerminal ? undefined : offset);
  await report.flush();
}

async function structureOf(input: InputFile): Promise<Structure> {
  const report = new Report(input, stderr);
  const structure = await readStructure(input.source, input.options, report.flush, report.add);
  await report.flush();
  return structure;
}

export async function paths(
  input: InputFile,
  { format }: { format: 'text' | 'jsonl' },
): Promise<void> {
  const structure = await structureOf(input);
  const width = grouped(
    structure.paths.reduce((most, { count }) => Math.max(most, count), 0),
  ).length;
  const asText = ({ path, count, least, most, sample }: PathNode) =>
    `${grouped(count).padStart(width)}  ${(least === most ? `${most}` : `${least}..${most}`).padEnd(8)} ${stdout.style('name', escapeInvisible(path))}${sample && `  ${stdout.style('value', quote(sample))}`}\n`;
  const asJson = ({ path, uri, count, least, most, sample }: PathNode) =>
    jsonLine({ path, uri, count, min: least, max: most, sample });
  for (const node of structure.paths) stdout.write(format === 'text' ? asText(node) : asJson(node));
  const warning = omissionWarning(structure);
  if (warning) stderr.write(`${warning}\n`);
}

/** The structure of a well-formed document. Records from any other would look whole and not be. */
async function soundStructureOf(input: InputFile): Promise<Structure | undefined> {
  const structure = await structureOf(input);
  if (!structure.firstError) return structure;
  stderr.write('The document is not well-formed, so nothing was written.\n');
  return undefined;
}

export async function records(
  input: InputFile,
  flags: { path?: string; format: RecordFormatName },
): Promise<void> {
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

export async function handler(
  input: InputFile,
  flags: { path?: string; for: Target },
): Promise<void> {
  const structure = await soundStructureOf(input);
  if (structure)
    stdout.write(
      generateHandler(
        flags.for,
        structure,
        tableOf(structure, flags.path),
        input.options.namespaces,
      ),
    );
}
