// What the parts of the benchmark share: large files, probes, and how figures are written.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { output, run } from '../lib/programs.mjs';
import { realFiles } from '../lib/real-files.mjs';
import { FOR_NODE } from '../lib/targets.mjs';

export const FOLDER = join('.cache', 'bench');
mkdirSync(FOLDER, { recursive: true });

const PROBE = join(FOLDER, 'probe.js');
buildSync({ ...FOR_NODE, entryPoints: ['scripts/bench/probe.mjs'], outfile: PROBE });

export const probe = (...args) => JSON.parse(output(process.execPath, [PROBE, ...args]));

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

/** Writes `head`, `body` until the file has this many megabytes, and `tail`, unless it is there. */
export function repeated(name, megabytes, parts) {
  const path = join(FOLDER, `${name}-${megabytes}.xml`);
  if (existsSync(path)) return path;
  const { head, body, tail } = parts();
  const file = openSync(`${path}.partial`, 'w');
  for (let size = writeSync(file, head); size < megabytes * 1e6;) size += writeSync(file, body);
  writeSync(file, tail);
  closeSync(file);
  renameSync(`${path}.partial`, path);
  return path;
}

/** A real file cut into what is around its root's content, and that content. */
export function partsOf(name) {
  const text = readFileSync(realFiles([name])[name], 'utf8');
  const end = text.lastIndexOf('</');
  const root = new RegExp(`\\n${text.slice(end).trim().replace('/', '').slice(0, -1)}[^>]*>`).exec(
    text,
  );
  const start = root.index + root[0].length;
  return { head: text.slice(0, start), body: text.slice(start, end), tail: text.slice(end) };
}

export const enlarged = (name, megabytes) =>
  repeated(name.replace(/\.xml$/, ''), megabytes, () => partsOf(name));

export const times = (ratio) => `${ratio.toFixed(2)}x`;
export const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;
export const seconds = (time) => `${(time / 1000).toFixed(1)} s`;
export const mb = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
export const share = (part, whole) => `${((100 * part) / whole).toFixed(2)}%`;
