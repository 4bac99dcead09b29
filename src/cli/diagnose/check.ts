import { escapeInvisible } from '../../parser/text';
import { pass } from '../../trace/pass';
import { reportFormat, type CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout } from '../output';
import { Report } from '../report';
import { validation, validationOptions, type ValidationFlags } from './validation';

interface Flags extends ValidationFlags {
  readonly format: 'text' | 'jsonl';
}

async function run(input: InputFile, flags: Flags): Promise<void> {
  const report = new Report(input, stdout, flags.format);
  for await (const offset of pass(input.source, input.options, { onProblem: report.add }))
    await report.flush(offset);
  for await (const { problems, offset } of flags.validate ? validation(input, flags) : []) {
    problems.forEach(report.add);
    await report.flush(offset);
  }
  await report.flush();
  if (report.errors === 0 && stderr.isTerminal)
    stderr.write(
      `${escapeInvisible(input.name)} is ${flags.validate ? 'valid' : 'well-formed'}.\n`,
    );
}

export const check: CommandDefinition<Flags> = {
  usage: 'check <file...>',
  description: 'find every fault',
  options: [reportFormat(), ...validationOptions()],
  givesVerdict: true,
  run,
};
