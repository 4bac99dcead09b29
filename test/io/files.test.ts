import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { eventually } from '../../scripts/lib/waiting.mjs';
import { readLocalEntity } from '../../src/io/node/local-entities';
import { writeWhole } from '../../src/io/node/write-whole';
import { scratchFolder, xmlTrace } from '../support/command';

async function* chunks(...parts) {
  for (const part of parts) {
    if (part instanceof Error) throw part;
    yield part;
  }
}

describe('files on disk', () => {
  const { path, write } = scratchFolder();

  for (const mode of [0o600, 0o775]) {
    it(`keep the mode ${mode.toString(8)} and the link when they are replaced`, async () => {
      chmodSync(write('real.csv', 'old'), mode);
      symlinkSync('real.csv', path('link.csv'));
      await writeWhole(path('link.csv'), chunks('n', 'ew'));
      assert.ok(lstatSync(path('link.csv')).isSymbolicLink());
      assert.deepEqual(
        [readFileSync(path('real.csv'), 'utf8'), statSync(path('real.csv')).mode & 0o777],
        ['new', mode],
      );
    });
  }

  it('appear where a dangling link leads', async () => {
    symlinkSync('later.csv', path('link.csv'));
    await writeWhole(path('link.csv'), chunks('new'));
    assert.equal(readFileSync(path('later.csv'), 'utf8'), 'new');
  });

  it('keep what another program wrote after the last chunk was read', async () => {
    async function* withOtherEdit() {
      yield 'ours';
      write('a.csv', 'theirs');
    }
    await assert.rejects(writeWhole(write('a.csv', 'old'), withOtherEdit()), /changed on disk/);
    assert.deepEqual(
      [readdirSync(path()), readFileSync(path('a.csv'), 'utf8')],
      [['a.csv'], 'theirs'],
    );
  });

  it('stay as they were when a write fails', async () => {
    await assert.rejects(
      writeWhole(write('a.csv', 'old'), chunks('new', new Error('full'))),
      /full/,
    );
    assert.deepEqual(
      [readdirSync(path()), readFileSync(path('a.csv'), 'utf8')],
      [['a.csv'], 'old'],
    );
  });

  for (const [signal, status] of Object.entries({ SIGINT: 130, SIGTERM: 143, SIGHUP: 129 })) {
    it(`are not left behind at ${signal}`, async () => {
      const child = spawn(process.execPath, ['dist/cli.js', 'records', '-'], {
        env: { ...process.env, TMPDIR: path() },
      });
      child.stdin.write('<a>');
      await eventually(() => readdirSync(path(), { recursive: true }).length === 2);
      child.kill(signal);
      assert.deepEqual([(await once(child, 'close'))[0], readdirSync(path())], [status, []]);
    });
  }

  it('are found by wildcards that no shell has expanded', async () => {
    for (const name of ['a/1.xml', 'b/2.xml', 'b/3.txt', 'c']) write(name, '<a>');
    const { stdout } = await xmlTrace(['check', path('*/?.xml')]);
    assert.deepEqual(stdout.match(/^.*?(?=:1:4)/gm), [path('a/1.xml'), path('b/2.xml')]);
    assert.match((await xmlTrace(['echo', path('*/*.xml')])).stderr, /matches 2 files/);
    assert.match((await xmlTrace(['check', path('*.none')])).stderr, /no such file/);
  });

  it('may be named by a drive letter, which is no URL scheme', () => {
    const { message } = readLocalEntity({ systemId: 'C:\\dtd\\a.dtd', baseURI: 'file:///a.xml' });
    assert.match(message, process.platform === 'win32' ? /no such file/ : /Windows drive/);
  });
});
