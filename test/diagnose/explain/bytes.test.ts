import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { checkBytes } from '../../../src/diagnose/explain/bytes';
import { bytesInMemory } from '../../../src/io/bytes';
import { Pace } from '../../../src/io/pace';
import { TextSource } from '../../../src/io/text-source';
import { problemsOf } from '../../support/parse';

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const STRAY = [0xe9];
const ACCENTS = '<b>café</b>'.repeat(2000);
const PLAIN = '<b>tea</b>'.repeat(8000);

function inEditor(bytes, encoding = 'UTF-8') {
  const source = new TextSource(iconv.decode(bytes, encoding));
  return checkBytes(bytesInMemory(bytes), { source, options: {}, pace: new Pace() }, encoding);
}

function assertKeepsEncoding({ code, message, detail }) {
  assert.deepEqual([code, detail], ['bad-byte', undefined]);
  assert.match(message, /keep the encoding/);
}

describe('a stray byte', () => {
  for (const [where, bytes] of Object.entries({
    'before accents': bytesOf('<a>', STRAY, ACCENTS, '</a>'),
    'after accents': bytesOf('<a>', ACCENTS, STRAY, '</a>'),
    'far after one accent': bytesOf('<a>é', PLAIN, STRAY, '</a>'),
    'in a word with an accent': bytesOf('<a>d', STRAY, 'jà</a>'),
    'in Cyrillic text': bytesOf(
      iconv.encode(
        `<?xml version="1.0" encoding="windows-1251"?><a>привет${PLAIN}`,
        'windows-1251',
      ),
      [0x98, 0x20, 0x80],
      '</a>',
    ),
  })) {
    it(`${where} suggests no other encoding`, async () => {
      const [problem] = await problemsOf(bytes);
      assert.deepEqual([problem.code, problem.detail], ['bad-byte', undefined]);
      assert.doesNotMatch(problem.message, /looks like/);
      assert.equal((await inEditor(bytes)).cause.detail, undefined);
    });
  }

  it('suggests no other encoding, whatever it is and wherever it stands in a word', async () => {
    for (const word of ['简体中文的文本', 'ソフトの表示です', '안녕하세요', 'привет', 'größe'])
      for (let byte = 0x80; byte <= 0xff; byte++)
        for (const at of [0, 1, word.length]) {
          const bytes = bytesOf('<a>', word.slice(0, at), [byte], word.slice(at), '</a>');
          assert.equal((await problemsOf(bytes))[0].detail, undefined, `${word} ${byte} ${at}`);
        }
  });

  it('far before accents gets advice with a condition, and no fix', async () => {
    const bytes = bytesOf('<a>', STRAY, PLAIN, ACCENTS, '</a>');
    assert.match(
      (await problemsOf(bytes))[0].message,
      /If the whole file .* only the text here\.$/,
    );
    assertKeepsEncoding((await inEditor(bytes)).cause);
  });
});

describe('a file that is all in another encoding', () => {
  for (const [encoding, text] of [
    ['ISO-8859-1', 'déjà vu'],
    ['Shift_JIS', 'ソフトの表示です'],
    ['GBK', '简体中文的文本'],
  ]) {
    it(`keeps its fix in ${encoding}`, async () => {
      const bytes = iconv.encode(`<a>${`<b>${text}</b>`.repeat(5000)}</a>`, encoding);
      assert.deepEqual((await inEditor(bytes)).cause.detail, { kind: 'likely-encoding', encoding });
    });
  }
});

describe("the editor's encoding", () => {
  it('may be declared, unless that changes valid UTF-8', async () => {
    const latin = bytesOf('<?xml version="1.0" encoding="ISO-8859-2"?><a>', [0xa3], '</a>');
    assert.equal((await inEditor(latin, 'windows-1252')).mayDeclareShown, true);
    assert.equal((await inEditor(bytesOf('<a>café</a>'), 'windows-1252')).mayDeclareShown, false);
  });
});
