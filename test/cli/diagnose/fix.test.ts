import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';

const fix = (args, input?) =>
  spawnSync(process.execPath, ['dist/cli.js', 'fix', ...args], { input, maxBuffer: 2 ** 26 });

describe('xml-trace fix', () => {
  for (const [encoding, name] of [
    ['UTF-8', 'größe'],
    ['UTF-16BE', '表示'],
    ['UTF-32LE', '表示'],
    ['Shift_JIS', '表示'],
    ['GB18030', 'größe'],
    ['windows-1252', 'größe'],
  ]) {
    it(`keeps every other byte in ${encoding}`, () => {
      const sound = `  <${name}>${name}</${name}>\r\n`.repeat(12_000);
      const bytes = (line) =>
        iconv.encode(
          `<?xml version="1.0" encoding="${encoding}"?>\r\n<r>\n${line}${sound}${line}</r>`,
          encoding,
          { addBOM: true },
        );
      const { stdout, status } = fix(
        ['-'],
        bytes(`  <${name}>${name} & ${name}</${name[0]}x${name.slice(1)}>\r\n`),
      );
      assert.ok(stdout.equals(bytes(`  <${name}>${name} &amp; ${name}</${name}>\r\n`)));
      assert.equal(status, 0);
    });
  }

  it('keeps a bad byte, and says what it did and what is left', () => {
    const { stdout, stderr, status } = fix(['-'], Buffer.from('<a>caf\xe9& tea</a>', 'latin1'));
    assert.equal(stdout.toString('latin1'), '<a>caf\xe9&amp; tea</a>');
    assert.match(String(stderr), /1:8: fixed: .*\n.*bad-byte.*\n-: 1 fixed, 1 error left/);
    assert.equal(status, 1);
  });

  it('prints all of a document that passes a limit', () => {
    const text = `<a><b>${'<c/>'.repeat(200_000)}</b></a>`;
    assert.equal(String(fix(['-', '--max-depth', '1'], text).stdout), text);
  });

  it('replaces a file with --write, and refuses other input', () => {
    const folder = mkdtempSync(join(tmpdir(), 'fix-'));
    try {
      const file = join(folder, 'a.xml');
      writeFileSync(file, '<a>R & D</a>');
      const { stdout, status } = fix([file, '--write']);
      assert.deepEqual([String(stdout), status], ['', 0]);
      assert.equal(readFileSync(file, 'utf8'), '<a>R &amp; D</a>');
      assert.deepEqual(readdirSync(folder), ['a.xml']);
      assert.equal(fix(['-', '--write'], '<a/>').status, 2);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
