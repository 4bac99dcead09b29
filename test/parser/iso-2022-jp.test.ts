import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { bytesInMemory } from '../../src/io/bytes';
import { textBetween } from '../../src/io/source';
import { spliced } from '../../src/io/splice';
import { detect } from '../../src/parser/encodings';
import { callsOf, faultsOf, recordingReader, sourceOf } from '../support/parse';

const HEAD = '<?xml version="1.0" encoding="ISO-2022-JP"?>';
const bytesOf = (text) => Buffer.from(HEAD + text, 'latin1');
/** 次 and 実 start with the byte of "<", and 次 ends with that of "!". */
const KANJI = '\x1b$B<!<B';
const ASCII = '\x1b(B';
const decoded = async (bytes) =>
  (await textBetween(sourceOf(bytes), 0, Infinity)).slice(HEAD.length);

describe('ISO-2022-JP', () => {
  const mixed = bytesOf(`<a>${KANJI}\x1b(J\\~\x1b(I1\x1b$(D0!${ASCII}\\</a>`);

  it('has six character sets', async () =>
    assert.equal(await decoded(mixed), '<a>次実¥‾ｱ丂\\</a>'));

  it('gives the same events byte by byte', async () => {
    const { reader, calls } = recordingReader();
    await reader.parse(Readable.from(Array.from(mixed, (byte) => Uint8Array.of(byte))));
    assert.deepEqual(calls, callsOf(mixed));
  });

  it('is read again from the middle of a long run', async () => {
    const source = sourceOf(bytesOf(`<a>${KANJI}${'<!'.repeat(50_000)}${ASCII}</a>`));
    assert.equal(await textBetween(source, HEAD.length + 50_004, Infinity), '次</a>');
    assert.equal(await textBetween(source, 20_000, 20_003), '次次次');
  });

  it('reports a high byte and an unknown escape', async () => {
    assert.deepEqual(await faultsOf(bytesOf('<a>\xa4</a>')), ['1:48 bad-byte']);
    assert.deepEqual(await faultsOf(bytesOf('<a>\x1b$Z</a>')), ['1:48 bad-byte']);
  });

  it('keeps the characters around an edit', async () => {
    const bytes = bytesOf(`<a>${KANJI}${ASCII}&</a>`);
    const edit = async (from, to, text) => {
      const edits = Readable.from([{ from: HEAD.length + from, to: HEAD.length + to, text }]);
      return decoded(await buffer(spliced(bytesInMemory(bytes), detect(bytes, true), edits)));
    };
    assert.equal(await edit(4, 4, '<名/>'), '<a>次<名/>実&</a>');
    assert.equal(await edit(4, 6, '-'), '<a>次-</a>');
    assert.equal(await edit(5, 6, '&amp;'), '<a>次実&amp;</a>');
  });
});
