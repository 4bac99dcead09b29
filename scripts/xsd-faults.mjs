// Validates real documents against their XML Schemas, then seeds faults and checks where they are reported.
// Usage: npm run faults:xsd -- [TRIES for each kind of fault and seeded document]
// It needs Debian's openscap-common, ssg-debian, opensaml-schemas, xmltooling-schemas and shibboleth-sp-common.
import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { SEEDED_KINDS, faultSeeder } from './lib/seeded-faults.mjs';
import { libxmlScript } from './lib/xsd.mjs';

const require = createRequire(import.meta.url);
require('tsx/cjs');
const { validate } = require('../src/diagnose/validate');
const { MOST_FOR_SCHEMA } = require('../src/diagnose/validate/xsd');
const { Libxml } = require('../src/io/libxml/client');
const { nodeWorker } = require('../src/io/node/node-worker');
const { Pace } = require('../src/io/pace');
const { TextSource } = require('../src/io/text-source');

const TRIES = Number(process.argv[2] ?? 10);
const LEAST_SHARE = 0.99;
/** Longer documents are only validated as they are. */
const LONGEST_SEEDED = 200_000;

const SSG = '/usr/share/xml/scap/ssg/content';
const SCAP = 'file:///usr/share/openscap/schemas';
const CATALOGS = ['shibboleth/catalog', 'opensaml/saml20-catalog', 'xmltooling/catalog'].map(
  (name) => `file:///usr/share/xml/${name}.xml`,
);
const filesIn = (folder, pattern, given) =>
  readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => ({ path: `${folder}/${name}`, given }));
const PAIRS = [
  ...filesIn('/etc/shibboleth', /\.xml$/, []),
  ...filesIn(SSG, /-oval\.xml$/, [`${SCAP}/oval/5.11/oval-definitions-schema.xsd`]),
  ...filesIn(SSG, /-ds\.xml$/, [`${SCAP}/sds/1.3/scap-source-data-stream_1.3.xsd`]),
];

const libxml = new Libxml(nodeWorker(libxmlScript()));

async function problemsOf({ path, given }, text) {
  const problems = [];
  const validation = validate({
    source: new TextSource(text),
    options: { systemId: `file://${path}` },
    read: (url) => readFile(new URL(url)).catch((error) => error),
    catalogs: CATALOGS,
    given,
    overrides: true,
    libxml,
    mostForSchema: MOST_FOR_SCHEMA,
    pace: new Pace(),
  });
  for await (const batch of validation) problems.push(...batch.problems);
  return problems.filter(({ severity }) => severity === 'error');
}

const tally = { exact: 0, alone: 0, found: 0, accepted: 0 };

async function seedFaults(pair, text) {
  const seed = faultSeeder(text);
  for (const kind of SEEDED_KINDS)
    for (let number = 1; number <= TRIES; number++) {
      const fault = seed(kind, number);
      if (!fault) continue;
      const problems = await problemsOf(pair, fault.text);
      const isExact = problems.some(
        ({ start, end }) => start.offset === fault.start && end.offset === fault.end,
      );
      tally[problems.length > 0 ? 'found' : 'accepted']++;
      if (isExact) tally.exact++;
      if (problems.length === 1) tally.alone++;
      if (problems.length > (isExact ? 1 : 0))
        console.log(`  ${kind} ${number}${isExact ? '' : ' is elsewhere'}: ${problems.at(-1).message}`);
    }
}

for (const pair of PAIRS) {
  const text = readFileSync(pair.path, 'utf8');
  const [problem] = await problemsOf(pair, text);
  console.log(`${basename(pair.path)}: ${problem?.message ?? 'valid'}`);
  if (problem) process.exitCode = 1;
  else if (text.length <= LONGEST_SEEDED) await seedFaults(pair, text);
}
console.log(
  `${tally.found} faults were reported: ${tally.exact} on the exact range, ${tally.alone} as one error. ${tally.accepted} changes were accepted.`,
);
if (tally.exact < LEAST_SHARE * tally.found) process.exitCode = 1;
