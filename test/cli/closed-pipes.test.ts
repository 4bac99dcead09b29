import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { scratchFolder } from '../support/command';

/** Runs the command with nobody to read one of its streams, and gives the other. */
async function withClosed(closed, args) {
  const child = spawn(process.execPath, ['dist/cli.js', ...args]);
  child[closed].destroy();
  const other = closed === 'stdout' ? child.stderr : child.stdout;
  const [output, [status]] = await Promise.all([text(other), once(child, 'close')]);
  return { output, status };
}

describe('a closed pipe', () => {
  const { write } = scratchFolder();
  const many = (content, last = '') => `<a>${`<b>${content}</b>\n`.repeat(5000)}${last}</a>`;
  const FILLER = 'x'.repeat(100);

  it('does not keep fix from writing', async () => {
    const file = write('a.xml', many('R & D'));
    assert.equal((await withClosed('stderr', ['fix', '--write', file])).status, 0);
    assert.equal(readFileSync(file, 'utf8'), many('R &amp; D'));
  });

  it('for messages does not cut the output short', async () => {
    const result = await withClosed('stderr', ['fix', write('a.xml', many('R & D'))]);
    assert.deepEqual(result, { output: many('R &amp; D'), status: 0 });
  });

  it('does not hide an error that fix leaves at the end', async () => {
    const file = write('a.xml', many(FILLER, '&unknown;'));
    assert.equal((await withClosed('stdout', ['fix', file])).status, 1);
  });

  it('does not hide an error that check finds after a warning', async () => {
    const warned = write('a.xml', '<!DOCTYPE a SYSTEM "gone.dtd"><a/>');
    const args = ['check', '--external', warned, write('b.xml', many(FILLER, '<'))];
    assert.equal((await withClosed('stdout', args)).status, 1);
  });

  it('does not make a document valid', async () => {
    const doctype = '<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b (#PCDATA)>]>';
    const file = write('a.xml', doctype + many(FILLER, '<c/>'));
    assert.equal((await withClosed('stdout', ['events', '--validate', file])).status, 1);
  });
});
