import assert from 'node:assert/strict';
import { Pace } from '../../../src/io/pace';
import { RECORD_FORMATS, Records } from '../../../src/shape/records/records';
import { tableOf } from '../../../src/shape/records/table';
import { readStructure } from '../../../src/shape/structure/structure';
import { csvLine } from '../../support/csv';
import { recordLine, sourceOf } from '../../support/parse';

async function printed(document, format, path?) {
  const table = tableOf(await readStructure(sourceOf(document), {}, new Pace()), path);
  const records = new Records(sourceOf(document), {}, table);
  const rows = [];
  for await (const batch of records.batches()) rows.push(...batch);
  assert.deepEqual(await records.slice(0, rows.length), rows);
  const lines = rows.map((row) => recordLine(format, table, row));
  return (RECORD_FORMATS[format].header(table) + lines.join('')).trim().split(/\r?\n/);
}

const objects = async (document, path?) =>
  (await printed(document, 'jsonl', path)).map((line) => JSON.parse(line));

describe('a repeat inside a repeat', () => {
  it('keeps serial numbers with their order line', async () => {
    const document = `<orders><order>
      <line><sku>pen</sku><serial>p1</serial><serial>p2</serial></line>
      <line><sku>ink</sku></line>
      <line><sku>pad</sku><serial>d1</serial></line></order></orders>`;
    assert.deepEqual(await objects(document, '/orders/order'), [
      { 'line/sku': ['pen', 'ink', 'pad'], 'line/serial': [['p1', 'p2'], [], ['d1']] },
    ]);
  });

  it('has a level for each repeat, and none for a wrapper', async () => {
    const document =
      '<r><a><w><b><c k="1"/><c k="2"><d>x</d></c></b><b/></w></a><a/><a><w><b><c k="3"/></b></w></a></r>';
    assert.deepEqual(await objects(document, '/r'), [
      {
        'a/w/b/c/@k': [[['1', '2'], []], [], [['3']]],
        'a/w/b/c/d': [[[null, 'x'], []], [], [[null]]],
      },
    ]);
  });
});

describe('an element that never has text', () => {
  const report =
    '<run><test id="a"/><test id="b"><flaky/></test><test id="c"><slow>\n</slow></test></run>';

  it('is true in CSV where it is there', async () => {
    assert.deepEqual(await printed(report, 'csv'), ['id,flaky,slow', 'a,,', 'b,true,', 'c,,true']);
  });

  it('stays empty text in JSON Lines', async () => {
    assert.deepEqual(
      (await objects(report)).map(({ flaky }) => flaky),
      [null, '', null],
    );
  });

  it('is true inside a list', async () => {
    const lines = await printed('<r><s><ok/></s><s/></r>', 'csv', '/r');
    assert.deepEqual(lines, ['s/ok', '"[""true"",null]"']);
  });

  it('has a column where its attributes would not show that it is there', async () => {
    const tests = (second) => `<run><t><skip why="slow"/></t><t>${second}</t><t/></run>`;
    assert.deepEqual(await printed(tests('<skip/>'), 'csv'), [
      'skip,skip/@why',
      'true,slow',
      'true,',
      ',',
    ]);
    assert.equal((await printed(tests(''), 'csv'))[0], 'skip/@why');
  });

  const UNUSED = {
    'in every record': ['<p k="1"><mid/></p><p k="2"><mid/></p>', 'k,mid 1, 2,'],
    'twice in every record': ['<p><m/><m/></p><p><m/></p>', 'm "["""",""""]" "[""""]"'],
    'in every optional address': ['<p><at><no>1</no><flat/></at></p><p/>', 'at/no,at/flat 1, ,'],
    'sometimes nil': [
      '<p xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><m i:nil="1"/></p><p/><p><m/></p>',
      'm,m/@i:nil ,1 , ,',
    ],
    "in a field's text": ['<p><d>a<ref/>.</d></p><p><d>b</d></p>', 'd,d/ref a., b,'],
    "a break in the record's text": ['<p>a<br/>b</p><p>c</p>', 'p,br a b, c,'],
    'the record itself': ['<p/><p/>', 'p "" ""'],
  };
  for (const [where, [records, expected]] of Object.entries(UNUSED)) {
    it(`is empty if it is ${where}`, async () =>
      assert.equal((await printed(`<r>${records}</r>`, 'csv', '/r/p')).join(' '), expected));
  }

  it("is true beside the record's own text", async () => {
    const lines = await printed('<r><p>a<done/></p><p>b</p></r>', 'csv');
    assert.deepEqual(lines, ['p,done', 'a,true', 'b,']);
  });

  it('is true if only its wrapper is optional, and nothing else would show that', async () => {
    const lines = await printed('<r><p k="1"><tags><new/></tags></p><p k="2"/></r>', 'csv');
    assert.deepEqual(lines, ['k,tags/new', '1,true', '2,']);
  });

  it('is not one that is only sometimes empty, nor an attribute', async () => {
    const lines = await printed('<r><p k=""><v/></p><p><v>1</v></p></r>', 'csv');
    assert.deepEqual(lines, ['k,v', ',', ',1']);
  });
});

describe('a signed cell in CSV', () => {
  const isGuarded = (text) => /^"?'/.test(csvLine([text]));

  it('is left alone if it is a number', () => {
    const numbers =
      "-7|-.25|-,25|-3.|-12%|+1.5 %|-9,876.50|-9.876,50|-9 876,50 €|-9'876|-1,23,456|-$4|-2E-3| -7 ";
    assert.deepEqual(numbers.split('|').filter(isGuarded), []);
  });

  it('is guarded if it is anything else', () => {
    const others = '-|-.|-2+B2|-2-2|-E1|-$A$1|-5%*2|-1,2,3|+33 123 456 789|=-1|-1\n=2|-SUM(1)';
    assert.deepEqual(
      others.split('|').filter((text) => !isGuarded(text)),
      [],
    );
  });
});

describe('a reference to an entity that was not read', () => {
  it('stays as written in rows and samples', async () => {
    const document =
      '<!DOCTYPE l SYSTEM "l.dtd"><l><p at="K&ouml;ln">1&ndash;9</p><p>&nbsp;</p></l>';
    assert.deepEqual(await objects(document), [
      { p: '1&ndash;9', at: 'K&ouml;ln' },
      { p: '&nbsp;', at: null },
    ]);
    const { paths, firstUnread } = await readStructure(sourceOf(document), {}, new Pace());
    assert.deepEqual(
      paths.map(({ sample }) => sample),
      ['', '1&ndash;9', 'K&ouml;ln'],
    );
    assert.equal(firstUnread, '&ouml;');
  });
});
