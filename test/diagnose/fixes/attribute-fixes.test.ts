import assert from 'node:assert/strict';
import { file, offersFor, safelyFixed } from '../../support/fixes';
import { faultsOf } from '../../support/parse';

/** Broken, meant, and a tag elsewhere in the file that confirms it. */
const CONFIRMED = [
  [
    '<option value="2" selected>B</option>',
    '<option value="2" selected="selected">B</option>',
    '<option selected="selected">A</option>',
  ],
  [
    '<b sub="The "Best" Edition" n="1"/>',
    '<b sub="The &quot;Best&quot; Edition" n="1"/>',
    '<b sub="x"/>',
  ],
  ['<b sub="Say "hi"">x</b>', '<b sub="Say &quot;hi&quot;">x</b>', '<b sub="x"/>'],
  ['<b sub=""A" or "B" too"/>', '<b sub="&quot;A&quot; or &quot;B&quot; too"/>', '<b sub="x"/>'],
  ['<b sub="a \\"b\\" c"/>', '<b sub="a &quot;b&quot; c"/>', '<b sub="x"/>'],
  ['<b path="a[@id="1"]/c"/>', '<b path="a[@id=&quot;1&quot;]/c"/>', '<b path="x"/>'],
  ["<b sub='Ann's own'/>", "<b sub='Ann&apos;s own'/>", "<b sub='x'/>"],
  ['<b title=Moby Dick>x</b>', '<b title="Moby Dick">x</b>', '<b title="Jane Eyre"/>'],
  ['<b title=War and Peace n="1"/>', '<b title="War and Peace" n="1"/>', '<b title="Jane Eyre"/>'],
  [
    '<b title=Moby Dick year=1851/>',
    '<b title="Moby Dick" year="1851"/>',
    '<b title="Jane Eyre" year="1847"/>',
  ],
  ['<b lang=`en`/>', '<b lang="en"/>', '<b lang="de"/>'],
  ['<b year 1851/>', '<b year="1851"/>', '<b year="1851"/>'],
  ['<b lang="en";/>', '<b lang="en"/>', '<b lang="de"/>'],
];

/** Broken, the first offer, and other tags in the file. None may be fixed without review. */
const DOUBTFUL = [
  ['<tv size="15" wide"/>', '<tv size="15&quot; wide"/>', '<tv size="x"/>'],
  ['<if test="a and b="c""/>', '<if test="a and b=&quot;c&quot;"/>', '<if test="x"/>'],
  ['<input type=radio checked/>', '<input type="radio" checked="checked"/>'],
  ['<video autoplay src="a"/>', '<video autoplay="autoplay" src="a"/>'],
  ['<field required/>', '<field required="true"/>', '<field required="false"/>'],
  ['<b sub="x "y" n="1"/>', '<b sub="x &quot;y" n="1"/>', '<b sub="x" n="2"/>'],
  ["<b title=Ann's Book/>", '<b title="Ann\'s Book"/>'],
  ['<b new big/>', '<b new="true" big="true"/>'],
  ['<b lang en/>', '<b lang="en"/>', '<b lang="de"/>'],
  ['<field id/>', '<field id=""/>', '<field id="a"/>', '<field id="b"/>'],
  ['<b title=Moby Dick/>', '<b title="Moby Dick"/>', '<b title="Emma"/>'],
  ['<b n= />', '<b n="" />', '<b n="1"/>'],
  ['<a rel= type= href="x"/>', '<a rel="" type="" href="x"/>', '<a rel="r" type="t" href="y"/>'],
];

describe('fixes of attributes', () => {
  for (const [broken, meant, other] of CONFIRMED) {
    it(`offer ${meant} first, and make it safe only if the file confirms it`, async () => {
      assert.equal((await offersFor(file(broken)))[0], file(meant));
      assert.ok(!(await safelyFixed(file(broken))).includes(meant));
      assert.equal(await safelyFixed(file(other, broken)), file(other, meant));
    });
  }

  for (const [broken, meant, ...others] of DOUBTFUL) {
    it(`only offer ${meant}`, async () => {
      const text = file(...others, broken);
      assert.equal((await offersFor(text))[0], file(...others, meant));
      assert.equal(await safelyFixed(text), text);
    });
  }

  it('never turn attributes into text', async () => {
    for (const [broken] of [...CONFIRMED, ...DOUBTFUL]) {
      const brackets = (text) => text.replace(/="[^"<]*"/g, '').split('>').length;
      for (const offer of await offersFor(file(broken)))
        assert.equal(brackets(offer), brackets(file(broken)), offer);
    }
  });

  it('take no attribute into a value that has lost its quote', async () => {
    assert.deepEqual(
      await offersFor(file('<b id="a x="1"/>')).then(([first]) => first),
      file('<b id="a" x="1"/>'),
    );
    for (const offer of await offersFor(file('<b id="a", x="1"/>')))
      assert.doesNotMatch(offer, /&quot;/);
  });

  it('do not take doubled quotes for a quotation without review', async () => {
    const text = file('<b m="x" n="y"/>', '<b m="a "b" c" n=""y""/>');
    assert.doesNotMatch(await safelyFixed(text), /n="&quot;/);
  });

  it('clear an end tag only of what its start tag has too', async () => {
    assert.equal(await safelyFixed(file('<b n="1">x</b n="1">')), file('<b n="1">x</b>'));
    const other = file('<b n="1">x</b n="2">');
    assert.equal(await safelyFixed(other), other);
  });

  it('see one error in several words without quotes, and two if one is a flag', async () => {
    assert.deepEqual(await faultsOf('<b title=Moby Dick/>'), ['1:10 missing-quote']);
    assert.deepEqual(await faultsOf('<b type=radio checked/>'), [
      '1:9 missing-quote',
      '1:15 missing-value',
    ]);
  });

  it('cope with a tag of very many words', async () => {
    const text = file(`<b ${Array.from({ length: 900 }, (_, i) => `w${i}`).join(' ')}/>`);
    assert.equal(await safelyFixed(text), text);
  });
});
