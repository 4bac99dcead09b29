import assert from 'node:assert/strict';
import { CsvWriter } from '../../../src/io/csv';
import { Pace } from '../../../src/io/pace';
import { copiedLine, fit, loneCell } from '../../../src/shape/records/cell-values';
import { profileColumns } from '../../../src/shape/records/column-profile';
import { Records } from '../../../src/shape/records/records';
import { RowList, SORT_LIMITS } from '../../../src/shape/records/row-list';
import { tableOf } from '../../../src/shape/records/table';
import { sortByValue } from '../../../src/shape/records/value-order';
import { readStructure } from '../../../src/shape/structure/structure';
import { sourceOf } from '../../support/parse';

const pace = new Pace();

async function recordsOf(document) {
  const table = tableOf(await readStructure(sourceOf(document), {}, pace), '/t/r');
  return new Records(sourceOf(document), {}, table);
}

describe('the profile of the columns', () => {
  it('puts the telling ones first, and leaves the table as it is', async () => {
    const records = await recordsOf(`<t of="x">
      <r none="" rare="1" id="a"><n>one</n><n>two</n></r><r id="bb"><n>3</n></r><r id="c"/></t>`);
    assert.deepEqual(await profileColumns(records, pace), [
      { index: 3, name: 'id', length: 2 },
      { index: 4, name: 'n', length: 10 },
      { index: 2, name: 'rare', length: 1 },
      { index: 0, name: 't/@of', length: 1 },
      { index: 1, name: 'none', length: 0 },
    ]);
    assert.equal(records.table.columns[0].name, 't/@of');
  });

  it('is not widened by one long value', async () => {
    const records = await recordsOf(`<t><r>${'x'.repeat(500)}</r>${'<r>abc</r>'.repeat(30)}</t>`);
    assert.equal((await profileColumns(records, pace))[0].length, 3);
  });
});

describe('the order of values', () => {
  const sorted = (values, isDescending = false) =>
    sortByValue(values, (value) => value, isDescending, pace);

  it('has numbers as numbers, then text, and what is missing last either way', async () => {
    const values = ['b', null, '10', '0x0B', '-2.5', '', 'a10', ' 9 ', 'A9', '1e2', '-10'];
    const present = ['-10', '-2.5', ' 9 ', '10', '0x0B', '1e2', 'A9', 'a10', 'b'];
    assert.deepEqual(await sorted(values), [...present, null, '']);
    assert.deepEqual(await sorted(values, true), [...present.reverse(), null, '']);
  });

  const ASCENDING = {
    'a decimal point': '-1,200.50|-$999|−7|-.5|5%|950|1,200|$1,200.50|12 000|1,23,456|1,000,000',
    'a decimal comma': "-1.200,50|-3,5|0,125|1,200|1,5|950 €|1.200|9'876|1 000 000,5",
    'nothing that tells which mark is decimal': '1.200|2|999|1,200',
    'versions that look like amounts': '1.9.2|1.12.262|1.12.1000|1.100.200|2.0.0|2.17.100',
    'short and long versions': '1.200|3|1.9.2|1.100.200|1.200.300|2.0.0-rc1',
    'amounts and a stray date': '2,5|1.200|1.100.200|1.2.2020',
    'addresses and versions, which are text': '1.9.2|1.10.1|10.0.0.1|192.168.100.200|200.0.0.1',
  };
  for (const [column, written] of Object.entries(ASCENDING)) {
    it(`reads a column with ${column}`, async () =>
      assert.equal((await sorted(written.split('|').reverse())).join('|'), written));
  }

  it('tells long integers apart', async () => {
    const values = ['9007199254740993', '9007199254740992', '1.5'];
    assert.deepEqual(await sorted(values), [...values].reverse());
  });

  it('compares lists by their entries', async () => {
    const values = [[], ['2', '10'], ['2', '9'], ['2']];
    assert.deepEqual(await sorted(values), [...values].reverse());
  });

  it('is stable in both directions', async () => {
    const items = Array.from({ length: 9000 }, (_, i) => i);
    for (const sign of [1, -1]) {
      assert.deepEqual(
        await sortByValue(items, (i) => String(i % 13), sign < 0, pace),
        [...items].sort((a, b) => sign * ((a % 13) - (b % 13))),
      );
    }
  });
});

describe('a list of rows', () => {
  const COUNT = 2200;
  const all = Array.from({ length: COUNT }, (_, i) => i);
  const element = (i) =>
    `<r n="${i}"><w>${'pad '.repeat(10)}</w><w>${i % 700 < 2 ? 'Needle' : 'hay'}</w></r>`;
  const document = `<t>${all.map(element).join('')}</t>`;
  const needles = all.filter((i) => i % 700 < 2);
  const sort = { column: 'n', isDescending: true };

  async function listed(query, limits?) {
    const list = new RowList(await recordsOf(document), query, pace, {
      ...SORT_LIMITS,
      ...limits,
    });
    await list.finished;
    const rows = await list.slice(0, COUNT);
    assert.equal(list.status.count, rows.length);
    assert.deepEqual(await list.slice(3, 2), rows.slice(3, 5));
    for (const { index, start, end } of rows)
      assert.equal(document.slice(start.offset, end.offset), element(index));
    return { ...list.status, indexes: rows.map(({ index }) => index) };
  }

  it('finds text inside lists in either case, with the number and source of each row', async () => {
    assert.deepEqual((await listed({ search: 'nEEdle' })).indexes, needles);
    assert.deepEqual((await listed({ search: '","' })).indexes, []);
  });

  it('sorts all the rows, or those found', async () => {
    assert.deepEqual((await listed({ search: '', sort })).indexes, [...all].reverse());
    assert.deepEqual((await listed({ search: 'needle', sort })).indexes, [...needles].reverse());
  });

  for (const limits of [{ rows: 100 }, { cells: 100 }, { characters: 5000 }]) {
    it(`sorts too many ${Object.keys(limits)[0]} only once a search has narrowed them`, async () => {
      for (const search of ['', 'pad']) {
        const { indexes, isSorted, isTooLargeToSort } = await listed({ search, sort }, limits);
        assert.deepEqual([indexes, isSorted, isTooLargeToSort], [all, false, true]);
      }
      assert.ok((await listed({ search: 'needle', sort }, limits)).isSorted);
    });
  }

  it('keeps what it has found when it is stopped, and says so', async () => {
    const onBreath = () => void (list.status.count > 0 && list.stop());
    const query = { search: 'needle', sort };
    const list = new RowList(await recordsOf(document), query, new Pace({ onBreath }));
    await list.finished;
    const { count, progress, isStopped, isSorted } = list.status;
    assert.ok(isStopped && !isSorted && progress < 1 && count < needles.length);
    const rows = await list.slice(0, COUNT);
    assert.deepEqual(
      rows.map(({ index }) => index),
      needles.slice(0, count),
    );
  });
});

describe('cells', () => {
  it('are copied whole, with the guard against formulas', async () => {
    const long = 'x'.repeat(5000);
    const records = await recordsOf(
      `<t><r a="=1+1" b="-5" c="x&#9;y" d="${long}" e="1, 2"><n>p</n><n>q</n></r></t>`,
    );
    const [row] = await records.slice(0, 1);
    const line = (...columns) =>
      copiedLine(records.table, row, columns, new CsvWriter({ delimiter: '\t' }));
    assert.equal(line(3, 0, 1, 2, 5), `${long}\t'=1+1\t-5\t"x\ty"\t"[""p"",""q""]"\r\n`);
    assert.deepEqual([line(0), line(2), line(4)].map(loneCell), ["'=1+1", '"x\ty"', '1, 2']);
  });

  it('say when they are cut short', () => {
    const room = { characters: 5, entries: 3 };
    assert.deepEqual(fit([['ab'], null], room), { value: [['ab'], null], isCut: false });
    assert.deepEqual(fit('abcdef', room), { value: 'abcd…', isCut: true });
    assert.deepEqual(fit([...'abcd'], room), { value: [...'abc…'], isCut: true });
  });
});
