// Of documents with one slip, how many come back as they were meant, stay broken, or come back wrong.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { buildSync } from 'esbuild';
import { seededRandom } from './mutate.mjs';
import { run } from './programs.mjs';
import { LAYOUTS, SLIP_KINDS, cutDown, slip } from './slips.mjs';
import { printTable } from './table.mjs';

const LENGTH = 12_000;
const OUTCOMES = ['restored', 'broken', 'wrong'];

/** The fixes are not part of the library, so they are bundled here. */
function loadFixer() {
  const contents = `export * from './src/diagnose/fix-all'; export * from './src/diagnose/fix';
    export * from './src/io/text-source'; export * from './src/parser';`;
  const stdin = { contents, resolveDir: '.' };
  const outfile = `${process.cwd()}/dist/fixes-for-scripts.cjs`;
  buildSync({ stdin, outfile, bundle: true, platform: 'node' });
  return createRequire(import.meta.url)(outfile);
}

function firstDifference(text, meant) {
  let i = 0;
  while (i < text.length && text[i] === meant[i]) i++;
  return Math.max(0, i - 50);
}

export async function scoreFixes(files, { seed, each, misses, alone }) {
  const { fixAllIn, withEdits, TextSource, XMLReader, CanonicalHandler, SAXParseException } =
    loadFixer();
  function canonical(text) {
    let form = '';
    try {
      new XMLReader().setHandler(new CanonicalHandler((part) => (form += part))).parse(text);
    } catch (error) {
      if (error instanceof SAXParseException) return undefined;
      throw error;
    }
    return form;
  }
  const menders = Object.entries({
    'XML Trace': async (text) => withEdits(text, (await fixAllIn(new TextSource(text), {})).edits),
    xmllint: (input) => run('xmllint', ['--recover', '--nonet', '-'], { input }).stdout,
  }).slice(0, alone ? 1 : undefined);

  const rows = new Map(
    [...SLIP_KINDS, 'All'].map((kind) => [kind, Array(1 + 3 * menders.length).fill(0)]),
  );
  const random = seededRandom(Number(seed));
  for (const file of files) {
    const document = cutDown(readFileSync(file, 'utf8'), LENGTH);
    if (!canonical(document)) throw new Error(`${file} is not well-formed.`);
    const layouts = LAYOUTS.map((layOut) => layOut(document));
    for (const kind of SLIP_KINDS.flatMap((name) => Array(Number(each)).fill(name))) {
      const mutant = slip(layouts[random(layouts.length)], kind, random(2 ** 32));
      const meant = mutant && canonical(mutant.meant);
      if (!meant || canonical(mutant.text) !== undefined) continue;
      const counts = [rows.get(kind), rows.get('All')];
      for (const row of counts) row[0]++;
      for (const [i, [, mend]] of menders.entries()) {
        const mended = await mend(mutant.text);
        const form = canonical(mended);
        const outcome = form === meant ? 'restored' : form === undefined ? 'broken' : 'wrong';
        for (const row of counts) row[1 + 3 * i + OUTCOMES.indexOf(outcome)]++;
        if (i > 0 || !misses || outcome !== 'wrong') continue;
        const from = firstDifference(mutant.text, mutant.meant);
        console.log(`${basename(file)}, ${kind}:`);
        for (const text of [mutant.meant, mutant.text, mended])
          console.log(`  ${JSON.stringify(text.slice(from, from + 130))}`);
      }
    }
  }
  printTable(
    [
      'Slip',
      'Mutants',
      ...menders.flatMap(([name]) => OUTCOMES.map((outcome) => `${name}: ${outcome}`)),
    ],
    Array.from(rows, ([kind, counts]) => [`\`${kind}\``, ...counts]),
  );
}
