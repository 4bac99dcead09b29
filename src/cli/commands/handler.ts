import { Option } from 'commander';
import { generateHandler, type Target, TARGETS } from '../../handlers/generate';
import { tableOf } from '../../shape/table';
import { pathOption, type CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stdout } from '../output';
import { soundStructureOf } from '../structure';

interface Flags {
  readonly path?: string;
  readonly for: Target;
}

async function run(input: InputFile, flags: Flags): Promise<void> {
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

export const handler: CommandDefinition<Flags> = {
  usage: 'handler <file>',
  description: 'write a program that reads the records',
  options: [
    new Option('--for <target>', 'its language and parser')
      .choices(Object.keys(TARGETS))
      .makeOptionMandatory(),
    pathOption(),
  ],
  run,
};
