import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { output } from '../scripts/lib/programs.mjs';
import { PROBLEM_CODES } from '../src/parser/problems';

const read = (path) => readFileSync(path, 'utf8');

describe('the docs', () => {
  const library = read('docs/library.md');
  const programs = [
    ...library.matchAll(/```js\n([^`]*(?:`[^`\n]+`[^`]*)*)```\n\n```text\n([^`]*)```/g),
  ];
  const manual = readdirSync('docs')
    .map((name) => read(join('docs', name)))
    .join('');
  const calls = [...manual.matchAll(/^\$ echo '(.*)' \| xml-trace (.*)\n([^`]*)```/gm)];

  it('have no example that is not run', () => {
    assert.equal(programs.length, library.match(/```js\n/g).length);
    assert.equal(calls.length, manual.match(/^\$ /gm).length);
  });

  programs.forEach(([, program, printed], i) => {
    it(`show what example ${i + 1} of the library prints`, () =>
      assert.equal(output(process.execPath, ['--input-type=module', '-e', program]), printed));
  });

  for (const [, document, args, printed] of calls) {
    it(`show what xml-trace ${args} prints`, () => {
      const options = { input: `${document}\n`, encoding: 'utf8' };
      const { stdout } = spawnSync(process.execPath, ['dist/cli.js', ...args.split(' ')], options);
      assert.equal(stdout, printed);
    });
  }

  it('explain every error code', () => {
    const explained = read('docs/errors.md').match(/(?<=^## ).*/gm);
    assert.deepEqual(explained.sort(), [...PROBLEM_CODES].sort());
  });

  it('link only to what exists', () => {
    for (const page of ['README.md', ...readdirSync('docs').map((name) => join('docs', name))]) {
      for (const [, file, anchor] of read(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)) {
        const target = join(dirname(page), file);
        assert.ok(existsSync(target), `${page} links to ${file}`);
        if (anchor)
          assert.match(read(target), new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im'));
      }
    }
  });
});
