// How often one typing fault gives exactly one error, on the fault's line.
// With --fixes, what the fixes make of slips instead. That needs no build: run this file with node.
//
// Usage: npm run mutations -- [OPTION...] [FILE or FOLDER...]
//   --seed N        Another seed gives other cases. The default is 1.
//   --each N        Cases of each kind: for each file or, with --fixes, in all. The default is 10.
//   --misses        Prints each miss or, with --fixes, each wrong result of the safe fixes.
//   --alone         Leaves out the other parsers.
// Only with --fixes:
//   --slips 1,2,3   How many slips a case has. Two and three, mixed or repeated, get --each / 4 cases.
//   --kind PATTERN  Only the kinds that match this regular expression, with the same cases as without it.
//   --length N      Files are cut to about this many characters. The default is 12000.
//   --show WHAT     Prints these cases, separated by commas: wrong, broken (not restored),
//                   second (the right offer is not the first), misled (all offers are wrong), unoffered.
//   --save FOLDER   Also writes each printed case there, as N.broken.xml, N.meant.xml and N.fixed.xml.
//   --xmllint       Also scores xmllint --recover, with one process for each case.
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { SAXParser } from 'sax';
import { SaxesParser } from 'saxes';
import { scoreFixes } from './lib/fix-score.mjs';
import { FAULT_KINDS, mutate, seededRandom } from './lib/mutate.mjs';
import { realFiles } from './lib/real-files.mjs';
import { printTable } from './lib/table.mjs';
import { xmllintErrors } from './lib/xmllint.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    each: { type: 'string', default: '10' },
    misses: { type: 'boolean' },
    alone: { type: 'boolean' },
    fixes: { type: 'boolean' },
    slips: { type: 'string', default: '1,2,3' },
    kind: { type: 'string', default: '' },
    length: { type: 'string', default: '12000' },
    show: { type: 'string', default: '' },
    save: { type: 'string' },
    xmllint: { type: 'boolean' },
  },
});
const filesIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesIn(join(path, name)))
    : [path];
const files = positionals.length > 0 ? positionals.flatMap(filesIn) : Object.values(realFiles());
if (flags.fixes) {
  await scoreFixes(files, flags);
  process.exit();
}
const { XMLReader } = await import('../dist/library.js');

/** A second error settles the matter, so a parser is stopped there. */
function firstTwo(parse) {
  const errors = [];
  try {
    parse((error) => {
      if (errors.push(error) === 2) throw errors;
    });
  } catch (thrown) {
    if (thrown !== errors) throw thrown;
  }
  return errors;
}

const PARSERS = {
  'XML Trace': (text) =>
    firstTwo((report) => {
      const reader = new XMLReader();
      reader.setFeature('http://apache.org/xml/features/continue-after-fatal-error', true);
      reader.setErrorHandler({
        fatalError: (error) => report({ line: error.getLineNumber(), message: error.message }),
      });
      reader.parse(text);
    }),
  sax: (text) =>
    firstTwo((report) => {
      const parser = new SAXParser(true, { xmlns: true });
      parser.onerror = () => (report({ line: parser.line + 1 }), parser.resume());
      parser.write(text).close();
    }),
  saxes: (text) =>
    firstTwo((report) => {
      const parser = new SaxesParser({ xmlns: true });
      parser.on('error', () => report({ line: parser.line }));
      parser.write(text).close();
    }),
  xmllint: (text) => xmllintErrors(text, ['--huge']),
};
const parsers = Object.entries(PARSERS).slice(0, flags.alone ? 1 : undefined);

const tallies = new Map(
  [...FAULT_KINDS, 'All'].map((kind) => [kind, { mutants: 0, hits: parsers.map(() => 0) }]),
);
const random = seededRandom(Number(flags.seed));
for (const file of files) {
  const document = readFileSync(file, 'utf8');
  if (PARSERS['XML Trace'](document).length > 0) throw new Error(`${file} is not well-formed.`);
  for (const kind of FAULT_KINDS.flatMap((each) => Array(Number(flags.each)).fill(each))) {
    const seed = random(2 ** 32);
    const mutant = mutate(document, kind, seed);
    if (!mutant) continue;
    const errors = parsers.map(([, parse]) => parse(mutant.text));
    // A change can leave a document well-formed. That is for an independent parser to say.
    if (errors[0].length === 0 && PARSERS.xmllint(mutant.text).length === 0) continue;
    const hits = errors.map((list) => list.length === 1 && mutant.lines.includes(list[0].line));
    for (const tally of [tallies.get(kind), tallies.get('All')]) {
      tally.mutants++;
      hits.forEach((hit, i) => (tally.hits[i] += Number(hit)));
    }
    if (!flags.misses || hits[0]) continue;
    console.log(`${basename(file)}, ${kind}, seed ${seed}, line ${mutant.lines.join(' or ')}:`);
    console.log(`  ${mutant.text.split('\n')[mutant.lines[0] - 1].trim().slice(0, 160)}`);
    for (const { line, message } of errors[0]) console.log(`    ${line}: ${message}`);
  }
}

printTable(
  ['Fault', 'Mutants', ...parsers.map(([name]) => name)],
  Array.from(tallies, ([kind, { mutants, hits }]) => [
    `\`${kind}\``,
    mutants,
    ...hits.map((count) => (mutants > 0 ? `${((100 * count) / mutants).toFixed(1)}%` : '-')),
  ]),
);
