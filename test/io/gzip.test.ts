import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { GZIP_LIMITS, inflateOnWeb, unzipped } from '../../src/io/gzip';
import { inflate } from '../../src/io/node/inflate';
import { scratchFolder, xmlTrace } from '../support/command';
import { startWebServer } from '../support/server';

const LIST = `<r>${Array.from({ length: 30_000 }, (_, i) => `<i n="${i}"/>`).join('')}</r>`;
const ZIPPED = gzipSync(LIST);

describe('gzip', () => {
  const { write } = scratchFolder();

  for (const [host, way] of Object.entries({ inflate, inflateOnWeb })) {
    const read = (chunks) => text(unzipped(Readable.from(chunks), way, GZIP_LIMITS));

    it(`is told by its first bytes, however they arrive (${host})`, async () => {
      assert.equal(await read([ZIPPED.subarray(0, 1), ZIPPED.subarray(1)]), LIST);
      assert.equal(await read([Buffer.from('<a/>')]), '<a/>');
    });

    it(`names damage (${host})`, () =>
      assert.rejects(read([ZIPPED.subarray(0, -20)]), /damaged or cut off/));
  }

  it('gives the same rows from a file of any name, standard input and a download', async () => {
    const web = await startWebServer();
    const { stdout } = await xmlTrace(['records', write('plain.xml', LIST)]);
    assert.match(stdout, /29999/);
    assert.equal((await xmlTrace(['records', write('zipped.xml', ZIPPED)])).stdout, stdout);
    assert.equal((await xmlTrace(['records', '-'], ZIPPED)).stdout, stdout);
    const downloaded = await xmlTrace(['echo', `${web.origin}/feed.xml.gz`, '--canonical']);
    web.stop();
    assert.equal(downloaded.stdout, '<a>zipped</a>');
  });

  it('reads members in a row', async () => {
    const joined = Buffer.concat([gzipSync('<e>1</e>'), gzipSync('<e>2</e>')]);
    const { stdout } = await xmlTrace(['echo', '-', '--fragment', '--canonical'], joined);
    assert.equal(stdout, '<e>1</e><e>2</e>');
  });

  it('stops a bomb at a limit that can be raised', async () => {
    const spaces = gzipSync(' '.repeat(10_000_000));
    const bomb = Buffer.concat([gzipSync('<a>'), ...Array(11).fill(spaces), gzipSync('</a>')]);
    const { status, stderr } = await xmlTrace(['check', '-'], bomb);
    assert.deepEqual([status, /--max-gzip-ratio/.test(stderr)], [1, true]);
    assert.equal((await xmlTrace(['check', '-', '--max-gzip-ratio', '2000'], bomb)).status, 0);
  });

  it('is refused when cut off, and never replaced by fix --write', async () => {
    const cut = await xmlTrace(['records', '-'], ZIPPED.subarray(0, 30_000));
    assert.deepEqual([cut.status, cut.stdout], [2, '']);
    const file = write('broken.xml.gz', gzipSync('<a>R & D</a>'));
    assert.equal((await xmlTrace(['fix', file, '--write'])).status, 2);
    assert.deepEqual(readFileSync(file), gzipSync('<a>R & D</a>'));
    assert.equal((await xmlTrace(['fix', file])).stdout, '<a>R &amp; D</a>');
  });
});
