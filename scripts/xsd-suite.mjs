// Runs instance tests of the W3C XML Schema Test Suite.
// Usage: npm run conformance:xsd -- DIR, where DIR or DIR/xsdtests holds index.json.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MOST_FOR_SCHEMA, schemaValidity } from '../src/diagnose/validate/xsd/index.ts';
import { ByteSource } from '../src/io/byte-source.ts';
import { bytesInMemory } from '../src/io/bytes.ts';
import { Libxml } from '../src/io/libxml/client.ts';
import { nodeWorker } from '../src/io/node/node-worker.ts';
import { Pace } from '../src/io/pace.ts';
import { libxmlScript, locateOnDisk } from './lib/xsd.mjs';

const LEAST_SHARE = 0.98;

const given = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '');
const suite = [given, join(given, 'xsdtests')].find((dir) => existsSync(join(dir, 'index.json')));
if (!suite) {
  console.error(`No index.json in ${given}. Usage: npm run conformance:xsd -- DIR`);
  process.exit(2);
}

const libxml = new Libxml(nodeWorker(libxmlScript()));
const urlOf = (path) => pathToFileURL(join(suite, path)).href;

function validityOf({ file, schema }) {
  const request = {
    source: new ByteSource(bytesInMemory(readFileSync(join(suite, file)))),
    options: { systemId: urlOf(file) },
    libxml,
    mostForSchema: MOST_FOR_SCHEMA,
    pace: new Pace(),
  };
  const grammar = { kind: 'xsd', namedBy: 'user', location: urlOf(schema) };
  return schemaValidity(request, [grammar], locateOnDisk);
}

const tests = JSON.parse(readFileSync(join(suite, 'index.json'), 'utf8'));
let passed = 0;
for (const test of tests) {
  const { verdict, problems } = await validityOf(test);
  if (verdict.kind === test.type) passed++;
  else console.log(`${test.file} is ${test.type}: ${problems[0]?.message ?? 'accepted'}`);
}
console.log(`verdicts: ${passed} passed, ${tests.length - passed} failed`);
if (passed === 0 || passed < LEAST_SHARE * tests.length) process.exitCode = 1;
