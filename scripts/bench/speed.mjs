import { statSync } from 'node:fs';
import { realFiles } from '../lib/real-files.mjs';
import { printTable } from '../lib/table.mjs';
import { ms, probe, times } from './measure.mjs';

/** The parsers take turns, so that a slow minute of the machine is not one parser's. */
const ROUNDS = 5;
const PARSERS = ['ours', 'sax', 'saxes'];
const TASKS = { check: 'Check and index', callbacks: 'SAX2 callbacks' };

export function speed() {
  for (const [task, title] of Object.entries(TASKS)) {
    const rows = Object.entries(realFiles()).map(([name, file]) => {
      const rounds = Array.from({ length: ROUNDS }, () =>
        PARSERS.map((parser) => probe('speed', task, parser, file).best),
      );
      const [ours, ...peers] = PARSERS.map(
        (_, i) => statSync(file).size / 1000 / Math.min(...rounds.map((round) => round[i])),
      );
      return [
        name,
        ...[ours, ...peers].map((rate) => `${rate.toFixed(0)} MB/s`),
        times(ours / Math.max(...peers)),
      ];
    });
    printTable([title, 'XML Trace', 'sax', 'saxes', 'To the faster peer'], rows);
  }
}

export function edits() {
  const { full, ...typed } = probe('edits', realFiles(['kanjidic2.xml'])['kanjidic2.xml']);
  const titles = { median: 'median', p95: '95th percentile', slowest: 'slowest of 300' };
  printTable(
    ['kanjidic2.xml, until its problems', 'Time', 'Of a full parse'],
    [
      ['Full parse', ms(full), '1'],
      ...Object.entries(typed).map(([key, time]) => [
        `One character, ${titles[key]}`,
        ms(time),
        `1/${(full / time).toFixed(0)}`,
      ]),
    ],
  );
}
