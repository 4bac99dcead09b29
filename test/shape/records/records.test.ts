import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Pace } from '../../../src/io/pace';
import { Records } from '../../../src/shape/records/records';
import { tableOf } from '../../../src/shape/records/table';
import { readStructure } from '../../../src/shape/structure/structure';
import { recordLine, sourceOf } from '../../support/parse';

const structureOf = (document) => readStructure(sourceOf(document), {}, new Pace());

async function read(document, path) {
  const records = new Records(sourceOf(document), {}, tableOf(await structureOf(document), path));
  const rows = [];
  for await (const batch of records.batches()) rows.push(...batch);
  return {
    records,
    rows,
    objects: rows.map((row) => JSON.parse(recordLine('jsonl', records.table, row))),
  };
}

describe('the structure', () => {
  it('counts each path, with its least and most in a parent', async () => {
    const { paths } = await structureOf('<r><a k="1"><b>x</b><b>y</b></a><a/></r>');
    assert.deepEqual(
      paths.map(({ path, count, least, most, sample }) => [path, count, least, most, sample]),
      [
        ['/r', 1, 1, 1, ''],
        ['/r/a', 2, 2, 2, ''],
        ['/r/a/@k', 1, 0, 1, '1'],
        ['/r/a/b', 2, 0, 2, 'x'],
      ],
    );
  });

  it('has a cap, past which no table is made', async () => {
    const structure = await structureOf(
      `<r>${Array.from({ length: 10_005 }, (_, i) => `<e${i}/>`).join('')}</r>`,
    );
    assert.deepEqual([structure.paths.length, structure.omitted], [10_000, 6]);
    assert.throws(() => tableOf(structure), /limit of 10,000 paths/);
  });
});

describe('records', () => {
  const GUESSES = {
    'catalog.xml': '/catalog/cd',
    'departments.xml': '/company/department/team',
    'soap-reply.xml': '/soap:Envelope/soap:Body/ForecastResponse/day',
  };
  for (const [name, path] of Object.entries(GUESSES)) {
    it(`are guessed in ${name}`, async () => {
      assert.equal(tableOf(await structureOf(readFileSync(`samples/${name}`))).record.path, path);
    });
  }

  it('lose nothing and shift nothing', async () => {
    const document = `<shop>
      <brand name="A"><p n="007"><t l="en">1e5</t><t>x&amp;<![CDATA[y]]></t></p><p><note/></p></brand>
      <brand><p n="2"/></brand></shop>`;
    assert.deepEqual((await read(document)).objects, [
      { 'brand/@name': 'A', n: '007', t: ['1e5', 'x&y'], 't/@l': ['en', null], note: null },
      { 'brand/@name': 'A', n: null, t: [], 't/@l': [], note: '' },
      { 'brand/@name': null, n: '2', t: [], 't/@l': [], note: null },
    ]);
  });

  it('can be read again from anywhere', async () => {
    const group = (g) =>
      `<g id="${g}">${Array.from({ length: 3000 }, (_, i) => `<p n="${i}"><v>${g}</v></p>`).join('')}</g>`;
    const { records, rows } = await read(
      `<r>${[1, 2, 3, 4, 5, 6].map(group).join('')}</r>`,
      '/r/g/p',
    );
    for (const from of [0, 8999, 17_998])
      assert.deepEqual(await records.slice(from, 5), rows.slice(from, from + 5));
  });

  it('name a path that does not exist', async () => {
    await assert.rejects(
      read('<a><b/></a>', '/b'),
      /No element has the path \/b\. Did you mean \/a\/b\?/,
    );
  });
});
