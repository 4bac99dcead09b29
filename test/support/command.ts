import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';

/** Runs the built command. */
export async function xmlTrace(args, input = '') {
  const child = spawn(process.execPath, ['dist/cli.js', ...args]);
  // It may end without reading.
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { stdout, stderr, status };
}

/** Call in a `describe`. Each of its tests gets an empty folder. */
export function scratchFolder() {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'xml-trace-test-'))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const path = (name = '') => join(folder, name);
  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  }
  return { path, write };
}
