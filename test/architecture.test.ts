import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { importFault } from '../scripts/lib/layers.mjs';

const files = readdirSync('src', { recursive: true })
  .map((name) => `src/${name.replaceAll('\\', '/')}`)
  .filter((name) => /\.tsx?$/.test(name));

function importsOf(file) {
  return ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName }) => {
    const base = posix.join(posix.dirname(file), fileName);
    const candidates = [`${base}.ts`, `${base}.tsx`, `${base}/index.ts`];
    return fileName.startsWith('.') ? candidates.filter((each) => files.includes(each)) : [];
  });
}

describe('the architecture', () => {
  it('has no cycle of imports, but where a tag and its recovery call each other', () => {
    const graph = new Map(files.map((file) => [file, importsOf(file)]));
    const inCycle = files.filter((file) => {
      const reached = new Set(graph.get(file));
      for (const each of reached) for (const next of graph.get(each)) reached.add(next);
      return reached.has(file);
    });
    assert.deepEqual(inCycle.sort(), [
      'src/parser/grammar/end-tag.ts',
      'src/parser/grammar/start-tag.ts',
      'src/parser/recovery/end-tag.ts',
      'src/parser/recovery/start-tag.ts',
    ]);
  });

  const IMPORTS = [
    ['src/shape/a.ts', '../parser/engine', undefined],
    ['src/shape/a.ts', '../parser/scanner/state', /entries/],
    ['src/cli/a.ts', '../trace/engines/scan', /entries/],
    ['src/extension/a.ts', '../panel/app', /may not import/],
    ['src/panel/a.ts', '../workspace/panel/protocol', undefined],
    ['src/panel/a.ts', '../workspace/panel/session', /protocol/],
    ['src/workspace/panel/a.ts', 'vscode', /VS Code/],
    ['src/extension/a.ts', './panel/panel', undefined],
    ['src/trace/a.ts', '../shape/table', /may not import/],
    ['src/io/a.ts', './node/file-bytes', /Node\.js/],
    ['src/io/node/a.ts', 'node:fs', undefined],
    ['src/trace/a.ts', 'vscode', /VS Code/],
  ];
  for (const [file, specifier, fault] of IMPORTS) {
    it(`${fault ? 'forbids' : 'allows'} ${specifier} in ${file}`, () =>
      assert.match(importFault(file, specifier) ?? '', fault ?? /^$/));
  }

  // Most scripts run too long for CI, and no compiler checks them.
  it('still exports all that the scripts import', async () => {
    const { errors } = await build({
      entryPoints: ['scripts/**/*.mjs'],
      bundle: true,
      format: 'esm',
      packages: 'external',
      external: ['../dist/*'],
      platform: 'node',
      outdir: 'unwritten',
      write: false,
      logLevel: 'silent',
    }).catch((failure) => failure);
    assert.deepEqual(
      errors.map(({ location, text }) => `${location?.file}: ${text}`),
      [],
    );
  });

  it('gives no two exported types one name', () => {
    const names = files.flatMap(
      (file) =>
        readFileSync(file, 'utf8').match(
          /(?<=^export (?:abstract )?(?:interface|type|class|enum) )\w+/gm,
        ) ?? [],
    );
    assert.deepEqual(
      names.filter((name, i) => names.indexOf(name) < i),
      [],
    );
  });
});
