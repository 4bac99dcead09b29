import { Option } from 'commander';
import type { TextEdit } from '../../diagnose/fixes/fix';
import { safeFixes } from '../../diagnose/fixes/fix-all';
import { ByteSource } from '../../io/byte-source';
import { fileBytes } from '../../io/node/file-bytes';
import { writeWhole } from '../../io/node/write-whole';
import type { Source } from '../../io/source';
import { spliced } from '../../io/splice';
import { StreamSource } from '../../io/stream-source';
import { Decoder } from '../../parser/encodings';
import { counted, escapeInvisible, grouped } from '../../parser/text';
import { pass } from '../../trace/pass';
import type { CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout, writeDocumentText } from '../output';
import { Report } from '../report';
import { Status, exitWith } from '../status';

interface Flags {
  readonly write?: boolean;
}

const CHUNK = 0x10000;

async function run(input: InputFile, { write }: Flags): Promise<void> {
  const { source, bytes, options } = input;
  const name = escapeInvisible(input.name);
  if (write && !input.isPlainFile) {
    stderr.write(`xml-trace: ${name}: --write needs a file on disk that is not compressed.\n`);
    return exitWith(Status.Unusable);
  }
  await source.read(0);
  const { decoding } = source;
  if (!bytes || !decoding) throw new TypeError('The input was not opened for reading twice.');
  const encoding = decoding.conflict || decoding.assumed ? undefined : decoding.encoding;

  const fixes = safeFixes(source, options);
  let next = await fixes.next();
  let made = 0;
  async function* edits(): AsyncGenerator<TextEdit> {
    for (; !next.done; next = await fixes.next()) {
      const { title, problem } = next.value;
      const { line, column } = problem.start;
      stderr.write(
        `${name}:${line}:${column}: fixed: ${escapeInvisible(title)} [${problem.code}]\n`,
      );
      await stderr.flush();
      made++;
      yield* next.value.edits;
    }
  }

  const mended = gathered(spliced(bytes, decoding, edits()));
  let left: number;
  if (write) {
    if (!next.done) await replace(input, mended);
    left = await reportErrors(input, new ByteSource(await fileBytes(input.name), encoding));
  } else {
    const chunks = printed(mended, encoding);
    // The parser may stop at a limit, but the document is printed to its end.
    const shared = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
    left = await reportErrors(input, new StreamSource(shared, encoding));
    for await (const _ of chunks);
  }
  if (made + left > 0 || stderr.isTerminal)
    stderr.write(`${name}: ${grouped(made)} fixed, ${counted(left, 'error')} left.\n`);
}

/** The fixes are listed while they are written, so a failure must take that back. */
async function replace({ name }: InputFile, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  try {
    await writeWhole(name, chunks);
  } catch (error) {
    stderr.write(`${escapeInvisible(name)}: No fix was written.\n`);
    throw error;
  }
}

/** Joins small chunks, so that a write is not made for each fix. */
async function* gathered(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((length += chunk.length) < CHUNK) continue;
    yield Buffer.concat(held.splice(0));
    length = 0;
  }
  yield Buffer.concat(held);
}

/** Passes the chunks on as it prints them. A terminal gets text that cannot command it. */
async function* printed(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<Uint8Array> {
  const decoder = new Decoder(encoding);
  for await (const chunk of chunks) {
    if (stdout.isTerminal) writeDocumentText(decoder.write(chunk));
    else await stdout.writeBytes(chunk);
    await stdout.flush();
    yield chunk;
  }
  if (stdout.isTerminal) writeDocumentText(decoder.end());
}

async function reportErrors(input: InputFile, source: Source): Promise<number> {
  const report = new Report({ ...input, source }, stderr);
  for await (const offset of pass(source, input.options, { onProblem: report.add }))
    await report.flush(offset);
  await report.flush();
  return report.errors;
}

export const fix: CommandDefinition<Flags> = {
  usage: 'fix <file>',
  description: 'print the document with its safe fixes made',
  options: [new Option('--write', 'replace the file instead')],
  readsTwice: true,
  givesVerdict: true,
  run,
};
