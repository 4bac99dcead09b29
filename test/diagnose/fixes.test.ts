import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { FAULT_KINDS, mutate } from '../../scripts/lib/mutate.mjs';
import { declareEncoding } from '../../src/diagnose/declare-encoding';
import { fixFor, safeEdits } from '../../src/diagnose/fixes';
import { check } from '../support/documents';
import { faultsOf, problemsOf, sourceOf } from '../support/parse';

const apply = (document, edits) =>
  edits.reduceRight(
    (text, { from, to, text: put }) => text.slice(0, from) + put + text.slice(to),
    document,
  );

const FIXES = [
  ['<a>R & D</a>', '<a>R &amp; D</a>'],
  ['<a b="1 < 2"/>', '<a b="1 &lt; 2"/>'],
  ['<a>&nbsp;</a>', '<a>&#160;</a>'],
  ['<a>&amp b</a>', '<a>&amp; b</a>'],
  ['<a>\n  <b>x\n  <c/>\n</a>', '<a>\n  <b>x</b>\n  <c/>\n</a>'],
  ['<a>\n  <b>\n    <c/>\n  <d/>\n</a>', '<a>\n  <b>\n    <c/>\n  </b>\n  <d/>\n</a>'],
  ['<p>1<br>2</p>', '<p>1<br/>2</p>'],
  ['<title>x</titel>', '<title>x</title>'],
  ['<a><b>x<b></a>', '<a><b>x</b></a>'],
  ['<a b="1 c="2"/>', '<a b="1" c="2"/>'],
  ['<a b=1/>', '<a b="1"/>'],
  ['<a b=“1”/>', '<a b="1"/>'],
  ['<a b"1"/>', '<a b="1"/>'],
  ['<a b="1"c="2"/>', '<a b="1" c="2"/>'],
  ['<a><b>x</b</a>', '<a><b>x</b></a>'],
  ['<a b="1" b="1"/>', '<a b="1"/>'],
  ['<a>x\x0by</a>', '<a>xy</a>'],
  ['\n<?xml version="1.0"?><a/>', '<?xml version="1.0"?><a/>'],
  ['<a>\n<!-- x ->\n<b/></a>', '<a>\n<!-- x -->\n<b/></a>'],
  [
    '<a><b xlink:href="#"/></a>',
    '<a xmlns:xlink="http://www.w3.org/1999/xlink"><b xlink:href="#"/></a>',
  ],
];

describe('quick fixes', () => {
  for (const [broken, mended] of FIXES) {
    it(`mend ${JSON.stringify(broken)}`, async () => {
      assert.equal(
        apply(broken, await safeEdits(await problemsOf(broken), sourceOf(broken))),
        mended,
      );
    });
  }

  it('are not offered where the intent is unclear', async () => {
    for (const broken of ['<a>&unheard;</a>', '<own:a/>', '<a/><b/>', '<a on/>']) {
      assert.equal(await fixFor((await problemsOf(broken))[0], sourceOf(broken)), undefined);
    }
  });

  it('lose nothing unseen', async () => {
    for (const broken of [
      '<a b="1" b="2"/>',
      '<a><b>cut',
      'HTTP/1.1 200 OK\n<?xml version="1.0"?><a/>',
    ]) {
      const problems = await problemsOf(broken);
      assert.equal((await fixFor(problems[0], sourceOf(broken))).safe, false);
      assert.deepEqual(await safeEdits(problems, sourceOf(broken)), []);
    }
  });

  it('remove their error and add none', () => {
    const samples = readdirSync('samples').map((name) => readFileSync(`samples/${name}`, 'utf8'));
    const sound = samples.filter((text) => !text.includes('<rss'));
    return check(
      fc.asyncProperty(
        fc.constantFrom(...sound),
        fc.constantFrom(...FAULT_KINDS),
        fc.nat(),
        async (sample, kind, seed) => {
          const broken = mutate(sample, kind, seed)?.text;
          fc.pre(broken !== undefined);
          const problems = await problemsOf(broken);
          for (const problem of problems) {
            const fix = await fixFor(problem, sourceOf(broken));
            if (!fix) continue;
            const mended = apply(broken, fix.edits);
            const others = problems.filter((each) => each !== problem).map(({ code }) => code);
            const left = (await problemsOf(mended)).map(({ code }) => code);
            assert.ok(
              left.length <= others.length && left.every((code) => others.includes(code)),
              `${fix.title} leaves ${left} in ${mended}`,
            );
          }
        },
      ),
      1500,
    );
  });

  it('mend all of the broken sample at once', async () => {
    const broken = readFileSync('samples/broken-feed.xml', 'utf8');
    const problems = await problemsOf(broken);
    assert.equal(problems.length, 5);
    assert.deepEqual(
      await faultsOf(apply(broken, await safeEdits(problems, sourceOf(broken)))),
      [],
    );
  });

  it('declare an encoding in any prolog', () => {
    for (const prolog of [
      '',
      '<?xml version="1.0"?>\n',
      '<?xml version="1.0" encoding="UTF-16"?>\n',
    ]) {
      const document = `${prolog}<a/>`;
      assert.equal(
        apply(document, [declareEncoding(document, 'GBK')]),
        '<?xml version="1.0" encoding="GBK"?>\n<a/>',
      );
    }
  });
});
