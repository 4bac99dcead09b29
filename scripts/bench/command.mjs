import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from '../lib/table.mjs';
import {
  FOLDER,
  enlarged,
  mb,
  ms,
  partsOf,
  probe,
  repeated,
  seconds,
  share,
  times,
  xmlTrace,
} from './measure.mjs';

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
    seconds(large.time),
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
  printTable(['1 GB', 'Command', 'Time', 'Above idle', 'Per byte, to 100 MB'], commandRows);
  printTable(['1 GB, pages', 'Events', 'Pass', 'First rows', 'Slowest of 200 pages'], pageRows);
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
  'The comment, with > in it': [() => `<a><!--${'x>'.repeat(5e7)}--></a>`, true],
  'The attribute, with > in it': [() => `<a b="${'x>'.repeat(5e7)}"/>`, true],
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
  printTable(['Refusal', 'Built-in engine', 'sax'], rows);
}
