import { readStructure, type Structure } from '../shape/structure';
import type { InputFile } from './input';
import { stderr } from './output';
import { Report } from './report';

export async function structureOf(input: InputFile): Promise<Structure> {
  const report = new Report(input, stderr);
  const structure = await readStructure(input.source, input.options, report.flush, report.add);
  if (structure.firstUnread) report.unread(structure.firstUnread);
  await report.flush();
  return structure;
}

/** The structure of a well-formed document. Records from any other would look whole and not be. */
export async function soundStructureOf(input: InputFile): Promise<Structure | undefined> {
  const structure = await structureOf(input);
  if (!structure.firstError) return structure;
  stderr.write('The document is not well-formed, so nothing was written.\n');
  return undefined;
}
