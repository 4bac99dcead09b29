import { jsonLine } from '../../io/json-lines';
import { escapeInvisible, grouped } from '../../parser/text';
import type { PathNode } from '../../shape/structure/path-node';
import { omissionWarning } from '../../shape/structure/warnings';
import { quote } from '../../trace/views/format';
import { reportFormat, type CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout } from '../output';
import { structureOf } from './structure';

interface Flags {
  readonly format: 'text' | 'jsonl';
}

async function run(input: InputFile, { format }: Flags): Promise<void> {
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

export const paths: CommandDefinition<Flags> = {
  usage: 'paths <file>',
  description: 'list the distinct paths with counts and samples',
  options: [reportFormat()],
  run,
};
