// What tracing costs a user's Java program. Both sides are the same `java` command, compiled beforehand.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { output, run } from '../lib/programs.mjs';
import { realFiles } from '../lib/real-files.mjs';
import { printTable } from '../lib/table.mjs';
import { FOLDER, ms, partsOf, repeated, times } from './measure.mjs';

const CLASSES = join(FOLDER, 'classes');
const SIZES = [1, 2, 4];

/** The time of the fastest of three runs, and what the last wrote to standard error. */
function fastest(command, args) {
  const runs = Array.from({ length: 3 }, () => {
    const start = performance.now();
    const { status, stderr } = run(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    if (status !== 0) throw new Error(`${args.join(' ')} gave status ${status}: ${stderr}`);
    return { time: performance.now() - start, stderr };
  });
  return { time: Math.min(...runs.map(({ time }) => time)), stderr: runs.at(-1).stderr };
}

function timesOf(file, mode) {
  const args = ['-cp', CLASSES, 'Commands', file, mode];
  const traced = fastest(process.execPath, ['dist/cli.js', 'run', file, '--', 'java', ...args]);
  // A run that passed a limit did less work, and its remark says so.
  if (traced.stderr) console.log(`${file}, ${mode}: ${traced.stderr.trim()}`);
  return { untraced: fastest('java', args).time, traced: traced.time };
}

const cells = ({ untraced, traced }) => [ms(untraced), ms(traced), times(traced / untraced)];

export function handlers() {
  mkdirSync(CLASSES, { recursive: true });
  output('javac', ['-d', CLASSES, 'scripts/bench/Commands.java']);
  const real = realFiles(['gl.xml'])['gl.xml'];
  printTable(
    ['gl.xml', 'Untraced', 'xml-trace run', 'Ratio'],
    ['print', 'collect'].map((mode) => [mode, ...cells(timesOf(real, mode))]),
  );

  const { head, body, tail } = partsOf('gl.xml');
  const start = body.indexOf('<commands');
  const commands = body.slice(start, body.indexOf('</commands>') + '</commands>'.length);
  const results = SIZES.map((size) => {
    const parts = () => ({ head: head + commands.repeat(size), body: '', tail });
    return timesOf(repeated(`commands-${size}x`, 0, parts), 'collect');
  });
  printTable(
    ['Collecting every record', 'Untraced', 'xml-trace run', 'Ratio', 'Per record, to 1x'],
    results.map((result, i) => [
      `${SIZES[i]}x`,
      ...cells(result),
      times(result.traced / SIZES[i] / results[0].traced),
    ]),
  );
}
