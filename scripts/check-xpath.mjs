/** Compares `xml-trace query` with xmllint on the files that are given. Build first. */
import { execFileSync } from 'node:child_process';

const EXPRESSIONS = [
  '/descendant::*[position() mod 101 = 0]/node()',
  '(//@*)[position() mod 97 = 0]',
  '/comment() | /*//comment() | /*/@* | /*/*[last()]',
  '/descendant::*[position() mod 503 = 0]//@*/../..',
  '//*[not(*)][contains(., "&") or string-length() > 200]/text()',
  '/*/*[last()]/preceding-sibling::*[position() < 3]/descendant::*[@*][1]',
];

const output = (command, ...args) =>
  execFileSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 29 });

function agrees(file, expression) {
  const ours = output(process.execPath, 'dist/cli.js', 'query', file, expression, '--format=jsonl')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line).value);
  const rows = ours.length > 0 ? [0, ours.length >> 1, ours.length - 1] : [];
  const values = rows.map((row) => `, "|", (${expression})[${row + 1}]`).join('');
  const flags = ['--nonet', '--noent', '--nocdata', '--dtdattr', '--xpath'];
  const theirs = output('xmllint', ...flags, `concat(count(${expression}), ""${values})`, file);
  const isSame = theirs === `${[ours.length, ...rows.map((row) => ours[row])].join('|')}\n`;
  console.log(`${isSame ? 'same' : 'DIFFERENT'}\t${ours.length}\t${file}\t${expression}`);
  return isSame;
}

for (const file of process.argv.slice(2))
  for (const expression of EXPRESSIONS) if (!agrees(file, expression)) process.exitCode = 1;
