import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { faultsOf, linesOf, problemsOf } from '../support/parse';

const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n<t>${text}</t>`;

const TEXTS = {
  'UTF-8': 'naïve 🚀',
  'ISO-8859-1': 'déjà vu',
  'ISO-8859-2': 'Łódź',
  'ISO-8859-15': '5 €',
  'windows-1251': 'привет мир',
  'windows-1252': '“5 €”',
  Shift_JIS: 'ソフトの表示です',
  'EUC-JP': 'こんにちは世界',
  'EUC-KR': '안녕하세요',
  GBK: '简体中文的文本',
  Big5: '繁體中文許功蓋',
};

describe('bytes', () => {
  for (const [encoding, text] of Object.entries(TEXTS)) {
    it(`reads declared ${encoding}`, async () => {
      assert.deepEqual(
        await linesOf(iconv.encode(declared(encoding, text), encoding)),
        await linesOf(`<t>${text}</t>`),
      );
    });
  }

  for (const encoding of ['UTF-16LE', 'UTF-16BE']) {
    for (const addBOM of [true, false]) {
      it(`reads ${encoding} ${addBOM ? 'with' : 'without'} a mark`, async () => {
        const bytes = iconv.encode(declared('UTF-16', 'é🚀'), encoding, { addBOM });
        assert.deepEqual(await linesOf(bytes), await linesOf('<t>é🚀</t>'));
      });
    }
  }

  it('gives a byte-order mark no column, and refuses a second', async () => {
    assert.deepEqual(await faultsOf(Buffer.from('\ufeff<a>& </a>')), ['1:4 bare-ampersand']);
    assert.deepEqual(await faultsOf(Buffer.from('\ufeff\ufeff<a/>')), ['1:1 text-outside-root']);
  });

  for (const lineEnd of ['\n', '\r\n', '\r']) {
    it(`counts ${JSON.stringify(lineEnd)} as one line end`, async () => {
      assert.deepEqual(await faultsOf(Buffer.from(['<a>', '', ' & </a>'].join(lineEnd))), [
        '3:2 bare-ampersand',
      ]);
    });
  }

  for (const encoding of [
    'ISO-8859-1',
    'windows-1251',
    'windows-1252',
    'Shift_JIS',
    'EUC-JP',
    'EUC-KR',
    'Big5',
  ]) {
    it(`names undeclared ${encoding} in one error`, async () => {
      const problems = await problemsOf(iconv.encode(`<t>\n${TEXTS[encoding]}</t>`, encoding));
      assert.deepEqual(
        problems.map(({ code, start, detail }) => [code, start.line, detail.encoding]),
        [['bad-byte', 2, encoding]],
      );
      assert.ok(problems[0].message.includes(encoding));
    });
  }

  it('refuses a byte that the declared encoding does not have', async () => {
    assert.deepEqual(await faultsOf(Buffer.from(declared('US-ASCII', 'é'))), ['2:4 bad-byte']);
  });
});
