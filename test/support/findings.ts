import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateHandler } from '../../src/handlers/generate';
import { nodeRunner } from '../../src/handlers/run/node/runner';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { tableOf } from '../../src/shape/records/table';
import { readStructure } from '../../src/shape/structure/structure';

export const FIXTURES = 'test/fixtures/handlers';
export const LIBRARY = join(FIXTURES, 'library.xml');

export function reportOn(path: string, document = LIBRARY, classPath?: string[]) {
  return nodeRunner('probes').test({
    pace: new Pace(),
    program: { path, classPath },
    document,
    source: new TextSource(readFileSync(document, 'utf8')),
    options: {},
    folder: process.cwd(),
    seconds: 60,
  });
}

/** The report has one finding, on these characters of the document, and it reads like this. */
export function assertFinding({ findings }, [place, difference, advice], document = LIBRARY) {
  assert.equal(findings.length, 1, JSON.stringify(findings));
  const [{ start, end, ...finding }] = findings;
  const marked = readFileSync(document, 'utf8').slice(start.offset, end.offset);
  assert.equal(`${start.line}:${start.column} ${marked}`, place, finding.difference);
  assert.match(finding.difference, difference);
  assert.match(finding.advice, advice);
}

/** Nothing was found, and not for want of trying. */
export function assertSound({ run, findings, remarks }) {
  assert.equal(run.failure, undefined, run.stderr);
  assert.deepEqual(findings, []);
  const tried = ['Tried attributes in another order.', 'Tried other namespace prefixes.'];
  if (run.api !== 'pull') tried.unshift('Tried text in several pieces.');
  assert.deepEqual(
    remarks.filter((remark) => remark.startsWith('Tried')),
    tried,
  );
}

/** Tests what `xml-trace handler` writes. Its folder lies in the project, which has `sax`. */
export async function reportOnGenerated(target: string, name: string, classPath?: string[]) {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync(join('.cache', 'generated-'));
  try {
    const source = new TextSource(readFileSync(LIBRARY, 'utf8'));
    const structure = await readStructure(source, {}, new Pace());
    writeFileSync(join(folder, name), generateHandler(target, structure, tableOf(structure)));
    return await reportOn(join(folder, name), LIBRARY, classPath);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
