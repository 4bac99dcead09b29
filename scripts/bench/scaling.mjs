// Cost must grow no faster than the job: each command on odd shapes, at one and ten times the size.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../lib/programs.mjs';
import { printTable } from '../lib/table.mjs';
import { FOLDER, ms } from './measure.mjs';

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

/** Each takes 1 or 10. */
const SHAPES = {
  Attributes: (n) => `<r>${`<e${many(900 * n, (i) => ` a${i}="1"`)}/>`.repeat(20)}</r>`,
  'Namespaces of one name': (n) =>
    `<r>${`<e>${many(900 * n, (i) => `<a xmlns="u${i}">1</a>`)}</e>`.repeat(20)}</r>`,
  Siblings: (n) => `<r>${'<e>1</e>'.repeat(20_000 * n)}</r>`,
  Depth: (n) => `<r>${`${'<e>'.repeat(20 * n)}1${'</e>'.repeat(20 * n)}`.repeat(500)}</r>`,
  References: (n) => `<r><e>${'a&amp;'.repeat(30_000 * n)}</e></r>`,
  'Wrong end tags': (n) => `<r>${'<t>x</T>'.repeat(1000 * n)}</r>`,
  'A long DTD': (n) =>
    `<!DOCTYPE r [<!ELEMENT r ANY>${many(5000 * n, (i) => `<!ELEMENT e${i} ANY><!ATTLIST e${i} a CDATA "1">\n`)}]><r/>`,
};

const COMMANDS = {
  check: [],
  events: [],
  echo: [],
  outline: [],
  paths: [],
  records: ['--recover'],
  fix: [],
  query: ['//*'],
  'check --validate': [],
};

function timeOf(command, file) {
  const args = ['dist/cli.js', ...command.split(' '), file, ...COMMANDS[command]];
  const start = performance.now();
  const { status } = run(process.execPath, args, { stdio: 'ignore' });
  if (status === 2) throw new Error(`${args.join(' ')} was refused.`);
  return performance.now() - start;
}

export function scaling() {
  const file = join(FOLDER, 'shape.xml');
  const rows = Object.entries(SHAPES).map(([title, make]) => {
    const [small, large] = [1, 10].map((size) => {
      writeFileSync(file, make(size));
      return Object.keys(COMMANDS).map((command) => timeOf(command, file));
    });
    return [title, ...large.map((time, i) => `${ms(time)}, ${(time / small[i]).toFixed(1)}x`)];
  });
  printTable(['Time at ten times the size, and its growth', ...Object.keys(COMMANDS)], rows);
}
