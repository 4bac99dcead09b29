import { escapeInvisible } from '../../parser/text';
import { pass } from '../../trace/pass';
import { reportFormat, type CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout } from '../output';
import { Report } from '../report';

interface Flags {
  readonly format: 'text' | 'jsonl';
}

async function run(input: InputFile, { format }: Flags): Promise<void> {
  const report = new Report(input, stdout, format);
  for await (const offset of pass(input.source, input.options, { onProblem: report.add }))
    await report.flush(offset);
  await report.flush();
  if (report.errors === 0 && stderr.isTerminal)
    stderr.write(`${escapeInvisible(input.name)} is well-formed.\n`);
}

export const check: CommandDefinition<Flags> = {
  usage: 'check <file...>',
  description: 'find every fault',
  options: [reportFormat()],
  run,
};
