import assert from 'node:assert/strict';
import { setImmediate as later } from 'node:timers/promises';
import { ByteSource, bytesInMemory } from '../../src/io/byte-source';
import { textBetween } from '../../src/io/source';

describe('a source of bytes', () => {
  const text = `<a>${'é漢🚀 '.repeat(500_000)}</a>`;
  const bytes = bytesInMemory(Buffer.from(text));

  it('gives the same text from any offset, across all its buffers', async () => {
    const source = new ByteSource(bytes);
    for (const from of [2_000_000, 0, 524_000])
      assert.ok((await textBetween(source, from, Infinity)) === text.slice(from));
  });

  it('does not read the disk over and over for two readers who take turns', async () => {
    let read = 0;
    const source = new ByteSource({
      size: bytes.size,
      read: (position, length) => ((read += length), later(bytes.read(position, length))),
    });
    await Promise.all([0, 1_200_000].map((from) => textBetween(source, from, Infinity)));
    assert.ok(read < 2 * bytes.size, `${read} bytes were read`);
  });
});
