import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { realFiles } from '../lib/real-files.mjs';
import { run } from '../lib/programs.mjs';
import { printTable } from '../lib/table.mjs';
import { FOLDER, enlarged, mb, ms, partsOf, probe, repeated, share, times } from './measure.mjs';

/** The fastest of some runs of a whole process, and the most memory that one took. */
function measure(command, args, { runs = 3, status = 0 } = {}) {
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

const xmlTrace = (args, how) =>
  measure(process.execPath, ['-r', './scripts/bench/peak-memory.cjs', 'dist/cli.js', ...args], how);

export function native() {
  const rows = Object.keys(realFiles()).map((name) => {
    const file = enlarged(name, 100);
    const ours = xmlTrace(['check', file]).time;
    const theirs = measure('xmllint', ['--sax', '--noout', file]).time;
    return [name, ms(ours), ms(theirs), times(theirs / ours)];
  });
  printTable(
    ['Enlarged to 100 MB', 'xml-trace check', 'xmllint --sax --noout', 'Speed ratio'],
    rows,
  );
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

export function gigabyte() {
  const idle = xmlTrace(['check', 'samples/catalog.xml']).peak;
  const cases = [
    ['check', ordinary, 'check'],
    ['check, all on one line', oneLine, 'check'],
    ['check, one text', oneText, 'check'],
    ['paths', ordinary, 'paths'],
    ['records', ordinary, 'records', 1],
    ['events', ordinary, 'events', 1],
  ];
  const rows = cases.map(([title, fileOf, command, runs]) => {
    const [small, large] = [100, 1000].map((megabytes) => {
      const { time, peak } = xmlTrace([command, fileOf(megabytes)], { runs });
      return { time, peak, perByte: time / statSync(fileOf(megabytes)).size };
    });
    return [
      title,
      `${(large.time / 1000).toFixed(1)} s`,
      mb(large.peak - idle),
      times(large.perByte / small.perByte),
    ];
  });
  printTable(
    [
      '1 GB, the command',
      'Time',
      'Above idle (target 250 MB)',
      'Per byte, to 100 MB (target 1.2x)',
    ],
    rows,
  );

  const kinds = { ordinary, 'all on one line': oneLine, 'one text': oneText };
  printTable(
    ['1 GB, pages (target 1% of the pass)', 'Events', 'Pass', 'First rows', 'Slowest of 200 pages'],
    Object.entries(kinds).map(([title, fileOf]) => {
      const { firstRows, pass, slowestPage, events } = probe('pages', fileOf(1000));
      const part = (time) => `${ms(time)}, ${share(time, pass)}`;
      return [title, events.toLocaleString('en'), ms(pass), part(firstRows), part(slowestPage)];
    }),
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
