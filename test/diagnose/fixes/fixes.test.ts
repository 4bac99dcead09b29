import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { LAYOUTS, SLIP_KINDS, slip } from '../../../scripts/lib/slips.mjs';
import { declareEncoding } from '../../../src/diagnose/fixes/declare-encoding';
import { withEdits } from '../../../src/diagnose/fixes/fix';
import { fixAllIn } from '../../../src/diagnose/fixes/fix-all';
import { CanonicalHandler, XMLReader } from '../../../src/parser';
import { offersFor, safelyFixed } from '../../support/fixes';
import { callsOf, faultsOf, problemsOf, recordingReader, sourceOf } from '../../support/parse';

function canonical(text) {
  let form = '';
  new XMLReader().setHandler(new CanonicalHandler((part) => (form += part))).parse(text);
  return form;
}

const among = (line) => `<r>\n  <name>Ann</name>\n  ${line}\n  <name>Cy</name>\n</r>`;

const dependencies = (...ends) =>
  `<all>\n${ends.map((end, i) => `  <dependency>\n    <id>${i}</id>\n${end ? '  </dependency>\n' : ''}`).join('')}</all>`;
const flat = (text) => text.replace(/^ +/gm, '');
const given = (last) =>
  `<r>\n${[...'ABCDEF'].map((each) => `<given>${each}</given>\n`).join('')}${last}\n</r>`;
const prefixed = (line) => `<abc:r xmlns:abc="u:a">\n  <abc:b/>\n  ${line}\n</abc:r>`;

const SAFE = [
  ['<?xml version="1.0">?<a/>', '<?xml version="1.0"?><a/>'],
  [dependencies(true, false, false, true), dependencies(true, true, true, true)],
  [dependencies(false, false, false, true), dependencies(true, true, true, true)],
  [flat(dependencies(true, true, false, true)), flat(dependencies(true, true, true, true))],
  [among('<b>1\n  <c/>\n  '.repeat(4) + '<c/>'), among('<b>1</b>\n  <c/>\n  '.repeat(4) + '<c/>')],
  [among('<img>a.png'), among('<img>a.png</img>')],
  [given('<given><G/given>'), given('<given>G</given>')],
  [among('</name>Bo</name>'), among('<name>Bo</name>')],
  [among('<name>Bo</>name>'), among('<name>Bo</name>')],
  [prefixed('<acb:b/>'), prefixed('<abc:b/>')],
  [prefixed('<abc:c>1</c>'), prefixed('<abc:c>1</abc:c>')],
  ['<a>R &AMP; D</a>', '<a>R &amp; D</a>'],
  ['<a>R & D</a>', '<a>R &amp; D</a>'],
  ['<a b="?x=1&copy=2"/>', '<a b="?x=1&amp;copy=2"/>'],
  ['<a b="1 < 2"/>', '<a b="1 &lt; 2"/>'],
  ['<a>&nbsp;</a>', '<a>&#160;</a>'],
  ['<a>R &amp D</a>', '<a>R &amp; D</a>'],
  ['<a b="&#55357;&#xDE00;"/>', '<a b="&#x1F600;"/>'],
  ['<a>\n  <b>x\n  <c/>\n</a>', '<a>\n  <b>x</b>\n  <c/>\n</a>'],
  [
    '<a>\n  <b>\n    <c/><e/>\n  <b>\n    <c/><e/>\n  </b>\n  <d/>\n</a>',
    '<a>\n  <b>\n    <c/><e/>\n  </b>\n  <b>\n    <c/><e/>\n  </b>\n  <d/>\n</a>',
  ],
  ['<p>1<br>2</p>', '<p>1<br/>2</p>'],
  ['<r><name>Ann<\\name></r>', '<r><name>Ann</name></r>'],
  [among('<nmae>Bo</name>'), among('<name>Bo</name>')],
  [among('<name>Bo</nmae>'), among('<name>Bo</name>')],
  [among('<<name>Bo</name>'), among('<name>Bo</name>')],
  [among('<name>Ann/name>'), among('<name>Ann</name>')],
  [among('<name>Ann</name<'), among('<name>Ann</name>')],
  ['<a><b>x<b></a>', '<a><b>x</b></a>'],
  ['<a b="1 c="2"/>', '<a b="1" c="2"/>'],
  [among('<name>Bo<name/>'), among('<name>Bo</name>')],
  [among('<name>Bo</>'), among('<name>Bo</name>')],
  [among('<name/>Bo</name>'), among('<name>Bo</name>')],
  [among('<name><name>Bo</name>'), among('<name>Bo</name>')],
  [among('<name>Bo</name></name>'), among('<name>Bo</name>')],
  [among('<title>x</TITLE>'), among('<title>x</title>')],
  [among('<a b="1"/ >'), among('<a b="1"/>')],
  ['<r><a><b>1</b></a><a><b>2</a></b></r>', '<r><a><b>1</b></a><a><b>2</b></a></r>'],
  ['<?xml version=1.0 encoding="UTF-8?><a/>', '<?xml version="1.0" encoding="UTF-8"?><a/>'],
  [among('<a b="1">'), among('<a b="1"/>')],
  ['<a>Ann <ann@example.org></a>', '<a>Ann &lt;ann@example.org></a>'],
  ['<a b=1>\n  <c>1</c>\n  <c>2</C>\n</a>', '<a b="1">\n  <c>1</c>\n  <c>2</c>\n</a>'],
  ['<a b=1/>', '<a b="1"/>'],
  ['<a b=“1”/>', '<a b="1"/>'],
  ['<a b"1"/>', '<a b="1"/>'],
  ['<a b="1"c="2"/>', '<a b="1" c="2"/>'],
  ['<a><b>x</b</a>', '<a><b>x</b></a>'],
  ['<a ink="1" ink="1"/>', '<a ink="1"/>'],
  ['\n<?xml version="1.0"?><a/>', '<?xml version="1.0"?><a/>'],
  ['<a>\n<!-- x ->\n<b/></a>', '<a>\n<!-- x -->\n<b/></a>'],
  [
    '<a><b xlink:href="#"/></a>',
    '<a xmlns:xlink="http://www.w3.org/1999/xlink"><b xlink:href="#"/></a>',
  ],
];

/** Each with readings that must be on offer. */
const DOUBTFUL = [
  [
    '<a>\n  <b>\n    <c/>\n  <b>\n    <c/>\n  </b>\n  <d/>\n</a>',
    '<a>\n  <b>\n    <c/>\n  </b>\n  <b>\n    <c/>\n  </b>\n  <d/>\n</a>',
    '<a>\n  <b>\n    <c/>\n    <c/>\n  </b>\n  <d/>\n</a>',
  ],
  ['<a width="5" width="5"/>', '<a width="5"/>'],
  [flat(dependencies(true, false, false, true)), flat(dependencies(true, true, false, true))],
  [among('<name>pier <4/name>'), among('<name>pier 4</name>')],
  ['<a>Open <file> now</a>', '<a>Open &lt;file> now</a>'],
  ['<a>Copy <file> to <file> now</a>'],
  ['<a>R &llt D</a>', '<a>R &amp;llt D</a>'],
  ['<title>x</titel>', '<title>x</title>', '<titel>x</titel>'],
  ['<a>x\x1fy</a>', '<a>x y</a>', '<a>xy</a>'],
  ['<img alt= src="a.png"/>', '<img alt="" src="a.png"/>'],
  ['<a><b>x/<b></a>', '<a><b>x</b></a>', '<a><b>x/</b></a>'],
  ['<r>\n  <a b="1">\n    <c/>\n  <a></a>\n  <a b="2">\n    <c/>\n  </a>\n</r>'],
  ['<a b="1&"/>', '<a b="1&amp;"/>'],
  ['<g><g><a/><g><g><a/></g></g>'],
  ['<x?xml version="1.0"?><a/>'],
  ['<r><a b="/></r>', '<r><a b=""/></r>'],
  ['<a xmlns="u:a" xmlns="u:a"/>'],
  ['<r>\n  <vers <a/>\n</r>'],
  [among('<a b="1/">')],
  ['<a>&ampx</a>', '<a>&amp;x</a>', '<a>&amp;ampx</a>'],
  ['<a>&ap;</a>', '<a>&amp;</a>', '<a>&#8776;</a>'],
  ['<a b="1" b="2"/>'],
  ['<a><b>cut', '<a><b>cut</b></a>'],
  ['</a>\n<a><b>x</b></a>', '\n<a><b>x</b></a>'],
  ['HTTP/1.1 200 OK\n<?xml version="1.0"?><a/>', '<?xml version="1.0"?><a/>'],
];

const NOT_XML = {
  'a merge conflict': '<a>\n<<<<<<< ours\nR & D\n=======\n<c/>\n>>>>>>> theirs\n</a>',
  'a template': '<a>{% if x < 2 %}<b/>{% endif %}</a>',
  'a server page': '<a><%= x %> & y</a>',
  'an HTML page': '<!DOCTYPE html>\n<html><body>1<br>2&nbsp;3</body></html>',
  JSON: '{"body": "<a>R & D</a>"}',
  'a string literal': '<a b=\\"1\\">R & D</a>',
};

describe('fixes', () => {
  for (const [broken, mended] of SAFE)
    it(`mend ${JSON.stringify(broken)}`, async () =>
      assert.equal(await safelyFixed(broken), mended));

  for (const [broken, ...readings] of DOUBTFUL) {
    it(`only offer readings of ${JSON.stringify(broken)}`, async () => {
      assert.equal(await safelyFixed(broken), broken);
      const offered = await offersFor(broken);
      for (const reading of readings)
        assert.ok(offered.includes(reading), `${reading} in ${offered}`);
    });
  }

  for (const [kind, text] of Object.entries(NOT_XML))
    it(`leave ${kind} alone`, async () => assert.equal(await safelyFixed(text), text));

  it('are not offered where nothing hints at one', async () => {
    for (const broken of ['<a>&unheard;</a>', '<own:a/>', '<a/><b/>'])
      assert.deepEqual(await offersFor(broken), []);
  });

  it('give back the document that was meant or leave an error, and often the first', async function () {
    let [mutants, restored] = [0, 0];
    for (const name of ['catalog', 'departments', 'android-layout']) {
      const sample = readFileSync(`samples/${name}.xml`, 'utf8');
      for (const kind of SLIP_KINDS) {
        for (const [i, layOut] of LAYOUTS.entries()) {
          const mutant = slip(layOut(sample), kind, 7919 * (i + mutants));
          if (!mutant || (await faultsOf(mutant.text)).length === 0) continue;
          mutants++;
          const mended = await safelyFixed(mutant.text);
          if ((await faultsOf(mended)).length > 0) continue;
          assert.equal(canonical(mended), canonical(mutant.meant), `${kind}: ${mutant.text}`);
          restored++;
        }
      }
    }
    assert.ok(restored > 0.45 * mutants, `${restored} of ${mutants}`);
  });

  it('add no quote unseen where the value would be like none of its many others', async () => {
    const list = (value) => `<r>\n${'<c lang="en">x</c>\n'.repeat(12)}<c lang=${value}>y</c>\n</r>`;
    assert.equal(await safelyFixed(list('en"')), list('"en"'));
    assert.equal(await safelyFixed(list('n"')), list('n"'));
  });

  it('mend all of the broken sample at once', async () => {
    const broken = readFileSync('samples/broken-feed.xml', 'utf8');
    const { made, left } = await fixAllIn(sourceOf(broken), {});
    assert.deepEqual({ made, left }, { made: 5, left: 0 });
  });

  it('go on past any number of faults, and count what is left', async () => {
    const document = (ampersand) =>
      `<a>${`<b>R ${ampersand} D${' '.repeat(200)}x</b>\n`.repeat(2500)}\x01</a>`;
    const { edits, made, left } = await fixAllIn(sourceOf(document('&')), {});
    assert.deepEqual({ made, left }, { made: 2500, left: 1 });
    assert.equal(withEdits(document('&'), edits), document('&amp;'));
  });

  it('see one fault in a backslash, and in a surrogate pair, however the text is chunked', async () => {
    assert.deepEqual(await faultsOf('<r><b>x<\\b></r>'), ['1:9 malformed-tag']);
    const text = '<a>&#55357;&#56832;</a>';
    const [{ message }, ...others] = await problemsOf(text);
    assert.match(message, /U\+1F600/);
    assert.deepEqual(others, []);
    const { reader, calls } = recordingReader();
    await reader.parse(Readable.from([...text]));
    assert.deepEqual(calls, callsOf(text));
  });

  it('declare an encoding in any prolog', () => {
    for (const prolog of [
      '',
      '<?xml version="1.0"?>\n',
      '<?xml version="1.0" encoding="UTF-16"?>\n',
    ]) {
      const document = `${prolog}<a/>`;
      assert.equal(
        withEdits(document, [declareEncoding(document, 'GBK')]),
        '<?xml version="1.0" encoding="GBK"?>\n<a/>',
      );
    }
  });
});
