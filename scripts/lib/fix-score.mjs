// Of documents with slips, how many the safe fixes restore, leave broken, or change into something
// else, and how often the first quick fix is the right one. The options are in mutations.mjs.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';
import { commentsOf, makeCase, spelling } from './fix-cases.mjs';
import { seededRandom } from './mutate.mjs';
import { run } from './programs.mjs';
import { LAYOUTS, SLIP_KINDS, cutDown } from './slips.mjs';
import { printTable } from './table.mjs';

const GROUPS = [
  { name: 'One slip', count: 1 },
  { name: 'Two slips', count: 2 },
  { name: 'One slip twice', count: 2, repeats: true },
  { name: 'Three slips', count: 3 },
  { name: 'One slip three times', count: 3, repeats: true },
];
/** How many files are tried for a case, and how many errors of a case are asked for offers. */
const [MOST_FILES, MOST_ERRORS] = [8, 5];

/** The fixes are not part of the library, so they are bundled here. */
function loadProduct() {
  const modules = ['fix-all', 'fix', 'fixes'].map((name) => `diagnose/fixes/${name}`);
  const contents = [...modules, 'io/text-source', 'trace/pass', 'parser']
    .map((path) => `export * from './src/${path}';`)
    .join('\n');
  const outfile = `${process.cwd()}/dist/fixes-for-scripts.cjs`;
  buildSync({ stdin: { contents, resolveDir: '.' }, outfile, bundle: true, platform: 'node' });
  return createRequire(import.meta.url)(outfile);
}

let product;

/** The same for two documents that say the same, white space included. Nothing for a broken one. */
function meaning(text) {
  const { XMLReader, CanonicalHandler, SAXParseException } = product;
  let form = '';
  try {
    new XMLReader().setHandler(new CanonicalHandler((part) => (form += part))).parse(text);
  } catch (error) {
    if (error instanceof SAXParseException) return undefined;
    throw error;
  }
  return form + commentsOf(text);
}

const isWellFormed = (text) => meaning(text) !== undefined;

/**
 * Gives the verdict on a result: `restored`, `untouched`, `closer` if some slips are undone and all
 * else is as it was, or `wrong`.
 */
function judgeOf({ text, meant, stages }) {
  let spellings;
  return (result) => {
    if (result === text) return 'untouched';
    if (result === meant) return 'restored';
    const form = meaning(result);
    if (form !== undefined && form === meaning(meant)) return 'restored';
    const stage = (spellings ??= stages().map(spelling)).indexOf(spelling(result));
    if (stage === 0) return 'untouched';
    return stage > 0 && spellings[stage] !== spelling(meant) ? 'closer' : 'wrong';
  };
}

async function safelyFixed(text) {
  const { safeFixes, withEdits, TextSource } = product;
  const edits = [];
  for await (const fix of safeFixes(new TextSource(text), {})) edits.push(...fix.edits);
  return withEdits(text, edits);
}

/** The quick fixes in the order of the errors. Of several slips, only the first with an offer is asked. */
async function offersFor({ text, slips }) {
  const { Fixes, pass, withEdits, TextSource } = product;
  const source = new TextSource(text);
  const problems = [];
  for await (const _ of pass(source, {}, { onProblem: (problem) => problems.push(problem) }));
  const errors = problems.filter(({ severity }) => severity === 'error');
  errors.sort((a, b) => a.start.offset - b.start.offset);
  const fixes = new Fixes(source);
  const offers = [];
  for (const error of errors.slice(0, MOST_ERRORS)) {
    if (offers.length === 0 || slips.length === 1) offers.push(...(await fixes.for(error)));
  }
  return {
    errors,
    offers: offers.map(({ title, edits }) => ({ title, result: withEdits(text, edits) })),
  };
}

function rankOf(offers, judge) {
  const index = offers.findIndex(({ result }) => ['restored', 'closer'].includes(judge(result)));
  if (index >= 0) return index === 0 ? 'first' : 'second';
  return offers.length > 0 ? 'misled' : 'unoffered';
}

async function score(mutant) {
  const judge = judgeOf(mutant);
  const fixed = await safelyFixed(mutant.text);
  const verdict = judge(fixed);
  const { errors, offers } = await offersFor(mutant);
  const outcome = ['restored', 'wrong'].includes(verdict) ? verdict : 'broken';
  return { fixed, errors, offers, marks: [outcome, rankOf(offers, judge)] };
}

function recoveredByXmllint({ text: input, meant }) {
  const form = meaning(run('xmllint', ['--recover', '--nonet', '-'], { input }).stdout);
  if (form === undefined) return 'xmllint broken';
  return form === meaning(meant) ? 'xmllint restored' : 'xmllint wrong';
}

function readDocuments(files, length) {
  return files.flatMap((file) => {
    const whole = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
    const document = cutDown(whole, length);
    if (isWellFormed(document) && !document.includes('\ufffd'))
      return [{ name: basename(file), layouts: LAYOUTS.map((layOut) => layOut(document)) }];
    console.error(`Skipped ${file}: it is not well-formed XML in UTF-8.`);
    return [];
  });
}

/** Each kind has its own random numbers, so that leaving one out changes no other's cases. */
function* casesOf(documents, { name, count, repeats }, kind, { seed, each }) {
  const random = seededRandom(
    [...`${seed}${name}${kind}`].reduce(
      (hash, unit) => Math.imul(hash, 31) + unit.charCodeAt(0),
      0,
    ),
  );
  const anyOf = (list) => list[random(list.length)];
  for (let i = 0; i < (count === 1 ? each : each / 4); i++) {
    for (let tries = 0; tries < MOST_FILES; tries++) {
      const kinds = Array.from({ length: count }, (_, n) =>
        n === 0 || repeats ? kind : anyOf(SLIP_KINDS),
      );
      const document = anyOf(documents);
      const mutant = makeCase(anyOf(document.layouts), kinds, random, isWellFormed);
      if (!mutant) continue;
      yield { ...mutant, file: document.name };
      break;
    }
  }
}

/** The first and the last place where `text` differs from `base`, with what is around them. */
function excerpt(text, base) {
  let [head, tail] = [0, 0];
  const shortest = Math.min(text.length, base.length);
  while (head < shortest && text[head] === base[head]) head++;
  while (head + tail < shortest && text.at(-1 - tail) === base.at(-1 - tail)) tail++;
  const part = text.slice(Math.max(0, head - 50), text.length - tail + 40);
  return JSON.stringify(part.length > 240 ? `${part.slice(0, 120)} … ${part.slice(-110)}` : part);
}

function printCase(number, { file, slips, text, meant }, { fixed, errors, offers, marks }, folder) {
  const kinds = slips.map(({ kind }) => kind).join(' + ');
  console.log(
    `#${number} ${marks.join(', ')}: ${file}, ${kinds} [${errors.slice(0, MOST_ERRORS).map(({ code }) => code)}]`,
  );
  console.log(`  meant  ${excerpt(meant, text)}\n  broken ${excerpt(text, meant)}`);
  if (fixed !== text) console.log(`  fixed  ${excerpt(fixed, text)}`);
  else
    for (const { title, result } of offers)
      console.log(`  offer  ${excerpt(result, text)} ${title}`);
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  for (const [state, content] of Object.entries({ broken: text, meant, fixed }))
    writeFileSync(join(folder, `${number}.${state}.xml`), content);
}

const share = (count, all) => (all > 0 ? `${count} (${((100 * count) / all).toFixed(1)}%)` : '-');

/** Each column is computed from `n`, which counts the cases that have a mark. */
const COLUMNS = {
  Cases: (n) => n('case'),
  Restored: (n) => share(n('restored'), n('case')),
  Broken: (n) => n('broken'),
  Wrong: (n) => n('wrong'),
  'Right offer': (n) => n('first') + n('second'),
  'It is first': (n) => share(n('first'), n('first') + n('second')),
  'Only wrong offers': (n) => n('misled'),
  'No offer': (n) => n('unoffered'),
};
const XMLLINT_COLUMNS = Object.fromEntries(
  ['xmllint restored', 'xmllint broken', 'xmllint wrong'].map((mark) => [mark, (n) => n(mark)]),
);

function printScores(title, rows, columns) {
  printTable(
    [title, ...Object.keys(columns)],
    rows.map(([label, scores]) => {
      const count = (mark) => scores.filter(({ marks }) => marks.includes(mark)).length;
      return [label, ...Object.values(columns).map((column) => column(count))];
    }),
  );
}

export async function scoreFixes(files, flags) {
  product = loadProduct();
  const documents = readDocuments(files, Number(flags.length));
  if (documents.length === 0) throw new Error('There is no document to make slips in.');
  const groups = GROUPS.filter(({ count }) => flags.slips.split(',').includes(String(count)));
  const kinds = SLIP_KINDS.filter((kind) => new RegExp(flags.kind).test(kind));
  const shown = [...flags.show.split(','), flags.misses && 'wrong'];
  const scores = [];
  for (const group of groups) {
    for (const kind of kinds) {
      for (const mutant of casesOf(documents, group, kind, flags)) {
        const result = await score(mutant);
        const marks = ['case', ...result.marks, flags.xmllint && recoveredByXmllint(mutant)];
        scores.push({ group, kind, marks });
        if (result.marks.some((mark) => shown.includes(mark)))
          printCase(scores.length, mutant, result, flags.save);
      }
    }
  }
  const columns = { ...COLUMNS, ...(flags.xmllint && XMLLINT_COLUMNS) };
  const byKind = (isIncluded) =>
    kinds
      .map((kind) => [kind, scores.filter((each) => each.kind === kind && isIncluded(each.group))])
      .filter(([, found]) => found.length > 0);
  const tables = {
    'Repeated slip': byKind(({ repeats }) => repeats),
    'Single slip': byKind(({ count }) => count === 1),
    'In a file': groups.map((group) => [group.name, scores.filter((each) => each.group === group)]),
  };
  for (const [title, rows] of Object.entries(tables))
    if (rows.length > 0) printScores(title, rows, columns);
}
