// Generates handlers with the built command, and holds what they print to `xml-trace records`.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { output } from './programs.mjs';

export const xmlTrace = (...args) => output(process.execPath, ['dist/cli.js', ...args]);

export const jsonLines = (text) =>
  text
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Runs a handler on `file`. Returns how many records agreed with those that `flags` give. */
export function assertSameRecords(file, command, args, flags = []) {
  const expected = jsonLines(xmlTrace('records', file, '--format', 'jsonl', ...flags));
  const actual = jsonLines(output(command, [...args, file]));
  expected.forEach((record, i) =>
    assert.deepEqual(
      actual[i],
      record,
      `${file}, record ${i + 1}:\n${JSON.stringify(actual[i])}\n${JSON.stringify(record)}`,
    ),
  );
  assert.equal(actual.length, expected.length);
  return actual.length;
}

/** Returns the compiled handler for each file. `folder` must lie in the project, which has `sax`. */
export function compileTypeScript(files, folder, flagsOf = () => []) {
  const sources = files.map((file, i) => {
    writeFileSync(
      join(folder, `handler${i}.ts`),
      xmlTrace('handler', file, '--for', 'typescript', ...flagsOf(file)),
    );
    return join(folder, `handler${i}.ts`);
  });
  const flags =
    '--ignoreConfig --strict --noUnusedLocals --noUnusedParameters --module nodenext --target es2022 --types node --skipLibCheck';
  output(process.execPath, ['node_modules/typescript/bin/tsc', ...flags.split(' '), ...sources]);
  return sources.map((source) => source.replace(/ts$/, 'js'));
}
