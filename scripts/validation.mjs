// Validates real documents, which must give no problem, and then the same with one seeded fault each.
// Usage: npm run validation -- [SEEDS for each kind of fault] [PATTERN for the names of pairs]
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { validate } from '../src/diagnose/validate/index.ts';
import { MOST_FOR_SCHEMA } from '../src/diagnose/validate/xsd/index.ts';
import { ByteSource } from '../src/io/byte-source.ts';
import { bytesInMemory } from '../src/io/bytes.ts';
import { Libxml } from '../src/io/libxml/client.ts';
import { localFiles } from '../src/io/node/local-entities.ts';
import { nodeWorker } from '../src/io/node/node-worker.ts';
import { Pace } from '../src/io/pace.ts';
import { TextSource } from '../src/io/text-source.ts';
import { run } from './lib/programs.mjs';
import { REAL_PAIRS } from './lib/real-pairs.mjs';
import { SEEDED_KINDS, faultSeeder } from './lib/seeded-faults.mjs';
import { printTable } from './lib/table.mjs';
import { libxmlScript } from './lib/xsd.mjs';

const SEEDS = Number(process.argv[2] ?? 20);
const CHOSEN = new RegExp(process.argv[3] ?? '', 'i');
const LEAST_SHARE = 0.99;
const FOLDER = resolve('.cache/seeded');

const libxml = new Libxml(nodeWorker(libxmlScript()));
const urlOf = (path) => pathToFileURL(path).href;

async function problemsOf(source, file, { schema, catalogs = [] }) {
  const found = [];
  for await (const { problems } of validate({
    source,
    options: { systemId: urlOf(file) },
    read: localFiles.readFile,
    catalogs: catalogs.map(urlOf),
    given: schema ? [urlOf(schema)] : [],
    overrides: true,
    libxml,
    mostForSchema: MOST_FOR_SCHEMA,
    pace: new Pace(),
  }))
    found.push(...problems);
  return found;
}

async function falseProblems(pair) {
  let count = 0;
  for (const file of pair.files) {
    const problems = await problemsOf(
      new ByteSource(bytesInMemory(readFileSync(file))),
      file,
      pair,
    );
    count += problems.length;
    if (problems.length > 0)
      console.log(`${file}:${problems[0].start.line}: ${problems[0].message}`);
  }
  return count;
}

/** The documents that xmllint finds well-formed but not valid. */
function invalidOnes(documents, { reference, imports = {} }) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const rewrites = Object.entries(imports).map(
    ([from, to]) => `<rewriteSystem systemIdStartString="${from}" rewritePrefix="${to}"/>`,
  );
  const catalog = `${FOLDER}/catalog`;
  writeFileSync(
    catalog,
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${rewrites.join('')}</catalog>`,
  );
  const paths = documents.map((_, i) => `${FOLDER}/${i}.xml`);
  documents.forEach(({ text }, i) => writeFileSync(paths[i], text));
  const env = { ...process.env, XML_CATALOG_FILES: `${catalog} /etc/xml/catalog` };
  const { stderr } = run('xmllint', ['--noout', '--nonet', ...reference, ...paths], { env });
  const indexes = (pattern) => new Set(Array.from(stderr.matchAll(pattern), ([, i]) => Number(i)));
  const invalid = indexes(/\/(\d+)\.xml:\d+: .*validity error/g);
  const malformed = indexes(/\/(\d+)\.xml:\d+: (parser|namespace) error/g);
  return documents.filter((_, i) => invalid.has(i) && !malformed.has(i));
}

/** A fault is placed if an error has exactly its range. */
async function seededFaults(pair) {
  const original = { text: readFileSync(pair.seeded, 'utf8') };
  const seed = faultSeeder(original.text);
  const changed = SEEDED_KINDS.flatMap((kind) =>
    Array.from({ length: SEEDS }, (_, i) => ({ kind, number: i + 1, ...seed(kind, i + 1) })),
  );
  const distinct = new Map(changed.filter(({ text }) => text).map((each) => [each.text, each]));
  const faults = invalidOnes([original, ...distinct.values()], pair);
  if (faults.length === 0 || faults.includes(original))
    throw new Error(`xmllint cannot judge ${pair.seeded}.`);
  let placed = 0;
  for (const { kind, number, text, start, end } of faults) {
    const problems = await problemsOf(new TextSource(text), pair.seeded, pair);
    const isExact = (it) =>
      it.severity === 'error' && it.start.offset === start && it.end.offset === end;
    if (problems.some(isExact)) placed++;
    else {
      const got = problems[0] ? `${problems[0].start.offset}: ${problems[0].message}` : 'nothing';
      console.log(`${pair.name}, ${kind} ${number}: expected at ${start}, got ${got}`);
    }
  }
  return { faults: faults.length, placed };
}

const total = { files: 0, problems: 0, faults: 0, placed: 0 };
const rows = [];
const share = ({ faults, placed }) => (faults ? `${((100 * placed) / faults).toFixed(1)}%` : '');
const row = (name, it) => [name, it.files, it.problems, it.faults, it.placed, share(it)];
for (const pair of REAL_PAIRS.filter(({ name }) => CHOSEN.test(name))) {
  if (pair.files.length === 0) throw new Error(`Install Debian's packages ${pair.packages}.`);
  const counts = {
    files: pair.files.length,
    problems: await falseProblems(pair),
    ...(pair.seeded ? await seededFaults(pair) : { faults: 0, placed: 0 }),
  };
  for (const key of Object.keys(total)) total[key] += counts[key];
  rows.push(row(pair.name, counts));
}
libxml.dispose();
printTable(
  ['Documents', 'Files', 'Problems', 'Seeded faults', 'On the exact range', 'Share'],
  [...rows, row('All', total)],
);
if (total.problems > 0 || total.placed < LEAST_SHARE * total.faults) process.exitCode = 1;
