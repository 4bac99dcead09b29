import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../lib/programs.mjs';
import { realFiles } from '../lib/real-files.mjs';
import { printTable } from '../lib/table.mjs';
import { FOLDER, enlarged, mb, ms, partsOf, probe, repeated, share, times } from './measure.mjs';

/** The fastest of some runs of a whole process, and the most memory that one took. */
export function measure(command, args, { runs = 3, status = 0 } = {}) {
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const result = run(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    if (result.status !== status)
      throw new Error(`${args.join(' ')} gave status ${result.status}: ${result.stderr}`);
    return {
      time: performance.now() - start,
      peak: Number(/^peak (\d+)/m.exec(result.stderr)?.[1]),
    };
  });
  return {
    time: Math.min(...results.map(({ time }) => time)),
    peak: Math.max(...results.map(({ peak }) => peak)),
  };
}

export const xmlTrace = (args, how) =>
  measure(process.execPath, ['-r', './scripts/bench/peak-memory.cjs', 'dist/cli.js', ...args], how);

export function native() {
  const rows = Object.keys(realFiles()).map((name) => {
    const file = enlarged(name, 100);
    const ours = xmlTrace(['check', file]).time;
    const theirs = measure('xmllint', ['--sax', '--noout', file]).time;
    rmSync(file);
    return [name, ms(ours), ms(theirs), times(theirs / ours)];
  });
  printTable(
    ['Enlarged to 100 MB', 'xml-trace check', 'xmllint --sax --noout', 'Speed ratio'],
    rows,
  );
}

export function printing() {
  const file = enlarged('kanjidic2.xml', 100);
  const theirs = measure('xmllint', ['--sax', file]).time;
  const rows = ['text', 'jsonl'].map((format) => {
    const { time } = xmlTrace(['events', file, '--format', format]);
    return [format, ms(time), ms(theirs), times(theirs / time)];
  });
  rmSync(file);
  printTable(['Format, at 100 MB', 'xml-trace events', 'xmllint --sax', 'Speed ratio'], rows);
}

const ordinary = (megabytes) => enlarged('kanjidic2.xml', megabytes);

function oneLine(megabytes) {
  return repeated('one-line', megabytes, () => {
    const { head, body, tail } = partsOf('kanjidic2.xml');
    return { head, body: body.replaceAll('\n', ''), tail };
  });
}

const oneText = (megabytes) =>
  repeated('one-text', megabytes, () => ({
    head: '<data>',
    body: 'QUJD'.repeat(250_000),
    tail: '</data>',
  }));

/** Each shape of file, with the commands that are run on it. */
const SHAPES = {
  ordinary: [ordinary, ['check', 'paths', 'records', 'events']],
  'one line': [oneLine, ['check']],
  'one text': [oneText, ['check']],
};

function commandRow(command, files, idle) {
  const [small, large] = files.map((file) => {
    const { time, peak } = xmlTrace([command, file], { runs: command === 'check' ? 3 : 1 });
    return { time, peak, perByte: time / statSync(file).size };
  });
  return [
    command,
    `${(large.time / 1000).toFixed(1)} s`,
    mb(large.peak - idle),
    times(large.perByte / small.perByte),
  ];
}

function pagesRow(file) {
  const { firstRows, pass, slowestPage, events } = probe('pages', file);
  const part = (time) => `${ms(time)}, ${share(time, pass)}`;
  return [events.toLocaleString('en'), ms(pass), part(firstRows), part(slowestPage)];
}

export function gigabyte() {
  const idle = xmlTrace(['check', 'samples/catalog.xml']).peak;
  const commandRows = [];
  const pageRows = [];
  for (const [shape, [fileOf, commands]] of Object.entries(SHAPES)) {
    const files = [100, 1000].map(fileOf);
    commandRows.push(...commands.map((command) => [shape, ...commandRow(command, files, idle)]));
    pageRows.push([shape, ...pagesRow(files[1])]);
    for (const file of files) rmSync(file);
  }
  printTable(
    ['1 GB', 'Command', 'Time', 'Above idle (target 250 MB)', 'Per byte, to 100 MB (target 1.2x)'],
    commandRows,
  );
  printTable(
    ['1 GB, pages (target 1% of the pass)', 'Events', 'Pass', 'First rows', 'Slowest of 200 pages'],
    pageRows,
  );
}

const entities = (count, value) =>
  `<!DOCTYPE r [<!ENTITY e0 "lol">${Array.from({ length: count }, (_, i) => `<!ENTITY e${i + 1} "${value(i)}">`).join('')}]>`;

/** Each passes a limit, and says whether it does so for `sax`, which reads no DTD. */
const HOSTILE = {
  'A million levels': [() => '<a>'.repeat(1e6), true],
  'A million attributes': [
    () => `<a ${Array.from({ length: 1e6 }, (_, i) => `a${i}=""`).join(' ')}/>`,
    true,
  ],
  'A comment of 100 MB': [() => `<a><!--${'x'.repeat(1e8)}--></a>`, true],
  'An attribute of 100 MB': [() => `<a b="${'x'.repeat(1e8)}"/>`, true],
  'A name of 100 MB': [() => `<${'x'.repeat(1e8)}/>`, true],
  'A billion laughs': [() => `${entities(9, (i) => `&e${i};`.repeat(10))}<r>&e9;</r>`],
  'The same in an attribute': [() => `${entities(9, (i) => `&e${i};`.repeat(10))}<r a="&e9;"/>`],
  'One large entity, used often': [
    () => `${entities(1, () => 'x'.repeat(1e5))}<r>${'&e1;'.repeat(1e5)}</r>`,
  ],
};

export function limits() {
  const file = join(FOLDER, 'hostile.xml');
  const rows = Object.entries(HOSTILE).map(([title, [make, withSax]]) => {
    writeFileSync(file, make());
    const refusal = (...args) => {
      const { time, peak } = xmlTrace([...args, file], { status: 1 });
      return `${ms(time)}, ${mb(peak)}`;
    };
    return [title, refusal('check'), withSax ? refusal('events', '--api', 'sax') : '-'];
  });
  printTable(['Refusal (target 2 s, 300 MB)', 'Built-in engine', 'sax'], rows);
}
