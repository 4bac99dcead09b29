// Fuzzes the parser and its recovery. Usage: npm run fuzz -- [--minutes 10] [--seed 1]
// It needs xmllint. The inputs behind its findings go into .cache/fuzz.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { chunked } from '../../test/support/documents.ts';
import { assertBalanced, callsOf, problemsOf, recordingReader } from '../../test/support/parse.ts';
import { printTable } from '../lib/table.mjs';
import { inputs } from './inputs.mjs';
import { disagreements } from './verdicts.mjs';

const FOLDER = join('.cache', 'fuzz');
const BATCH = 500;
const options = {
  minutes: { type: 'string', default: '10' },
  seed: { type: 'string', default: '1' },
};
const { minutes, seed } = parseArgs({ options }).values;

/** Returns the first error. It throws if the events are unbalanced, or differ by how they are read. */
async function examine(input, turn) {
  const calls = callsOf(input);
  assertBalanced(calls);

  const inChunks = recordingReader();
  const chunks = chunked(input, [1 + (turn % 197), 1 + (turn % 7)]);
  await inChunks.reader.parse({ [Symbol.asyncIterator]: () => chunks });
  assert.deepEqual(inChunks.calls, calls, 'The events depend on the chunks.');

  const problems = await problemsOf(input, { pageSize: [5, 40, 4000][turn % 3] });
  const reported = calls.filter(({ name }) => name === 'fatalError' || name === 'warning');
  assert.deepEqual(
    problems.map(({ message }) => message),
    reported.slice(0, 1000).map(({ args }) => args[0]),
    'The check pass and the callbacks give different problems.',
  );
  return problems.find(({ severity }) => severity === 'error');
}

let findings = 0;
function report(input, reason) {
  const path = join(FOLDER, `finding-${++findings}.xml`);
  writeFileSync(path, input);
  console.log(`${path}: ${JSON.stringify(reason.slice(0, 200))}`);
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const watchdog = new Worker(new URL('watchdog.mjs', import.meta.url), { workerData: FOLDER });
const source = inputs(Number(seed));
const counts = new Map();
const count = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);

for (const end = Date.now() + minutes * 60_000; Date.now() < end;) {
  const cases = [];
  for (let turn = 0; turn < BATCH; turn++) {
    const input = source.next().value;
    watchdog.postMessage(Uint8Array.from(input));
    count('Inputs');
    try {
      const ours = await examine(input, turn);
      count(ours ? 'Refused' : 'Accepted');
      cases.push({ input, ours });
    } catch (error) {
      report(input, error.stack);
    }
  }
  watchdog.postMessage(undefined);
  for (const { input, departure, reason } of disagreements(cases)) {
    if (departure) count(`xmllint ${departure}`);
    else report(input, reason);
  }
}
await watchdog.terminate();
printTable([`Seed ${seed}, ${minutes} minutes`, 'Count'], [...counts, ['Findings', findings]]);
if (findings > 0) process.exitCode = 1;
