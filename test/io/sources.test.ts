import assert from 'node:assert/strict';
import { setImmediate as later } from 'node:timers/promises';
import { ByteSource } from '../../src/io/byte-source';
import { bytesInMemory } from '../../src/io/bytes';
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

  it('gives many readers the right text while it reads into the same memory again', async () => {
    const long = Array.from({ length: 3_000_000 }, (_, i) => `${i}é `).join('');
    const all = Buffer.from(long);
    let reused = 0;
    const source = new ByteSource({
      size: all.length,
      async read(position, length, spare) {
        const into = spare?.length === length ? (reused++, spare) : new Uint8Array(length);
        into.set(all.subarray(position, position + length));
        return later(into);
      },
    });
    assert.ok((await textBetween(source, 0, Infinity)) === long);
    assert.ok(reused > 0);
    const places = Array.from({ length: 60 }, (_, i) => ((i * 7) % 25) * 1_000_000 + i);
    const texts = await Promise.all(places.map((at) => textBetween(source, at, at + 40)));
    assert.deepEqual(
      texts,
      places.map((at) => long.slice(at, at + 40)),
    );
  });
});
