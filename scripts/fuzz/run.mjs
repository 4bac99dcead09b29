// Fuzzes the parser, fragments, gzip, fixes, DTD validation and catalogs.
// Usage: npm run fuzz -- [--minutes 10] [--seed 1]
// It needs xmllint. The inputs behind its findings go into .cache/fuzz.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { printTable } from '../lib/table.mjs';
import { resolvesThroughCatalogs, validityOf } from './grammars.mjs';
import { inputs } from './inputs.mjs';
import { fixesInPlace, parsesAlike, readsAsFragment, survivesGzip } from './properties.mjs';
import { disagreements, disagreementsOnValidity } from './verdicts.mjs';

const FOLDER = join('.cache', 'fuzz');
const BATCH = 500;
const options = {
  minutes: { type: 'string', default: '10' },
  seed: { type: 'string', default: '1' },
};
const { minutes, seed } = parseArgs({ options }).values;

let findings = 0;
function report(input, reason) {
  const path = join(FOLDER, `finding-${++findings}.xml`);
  writeFileSync(path, input);
  console.log(`${path}: ${JSON.stringify(reason.slice(0, 600))}`);
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const watchdog = new Worker(new URL('watchdog.mjs', import.meta.url), { workerData: FOLDER });
const { random, damage, document } = inputs(Number(seed));
const counts = new Map();
const count = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);

/** Returns what is to be compared with xmllint. */
async function examine(input, turn) {
  const ours = await parsesAlike(input, turn);
  count(ours ? 'Refused' : 'Accepted');
  await readsAsFragment(input, document(), turn, !ours);
  await survivesGzip(input, turn, random);
  if ((await fixesInPlace(input, !ours)) > 0) count('With a safe fix');
  const invalid = await validityOf(input);
  const isValidated = !ours && input.includes('<!ELEMENT');
  if (isValidated) count(invalid ? 'Invalid' : 'Valid');
  const resolves = await resolvesThroughCatalogs(damage, random);
  count(resolves ? 'Damaged catalogs and DTDs that work' : 'Damaged catalogs and DTDs that fail');
  return { input, ours, isValidated, invalid };
}

for (const end = Date.now() + minutes * 60_000; Date.now() < end;) {
  const cases = [];
  for (let turn = 0; turn < BATCH; turn++) {
    const input = document();
    watchdog.postMessage(Uint8Array.from(input));
    count('Inputs');
    try {
      cases.push(await examine(input, turn));
    } catch (error) {
      report(input, error.stack);
    }
  }
  watchdog.postMessage(undefined);
  const differing = [...disagreements(cases), ...disagreementsOnValidity(cases)];
  for (const { input, departure, reason } of differing) {
    if (departure) count(`xmllint ${departure}`);
    else report(input, reason);
  }
}
await watchdog.terminate();
printTable([`Seed ${seed}, ${minutes} minutes`, 'Count'], [...counts, ['Findings', findings]]);
if (findings > 0) process.exitCode = 1;
