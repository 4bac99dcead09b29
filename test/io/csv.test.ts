import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CsvWriter } from '../../src/io/csv';
import { xmlTrace } from '../support/command';

/** The cells that a spreadsheet makes. As in Excel, a quote counts only at the start of a cell. */
function cellsOf(text, separator) {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"?)?([^${separator}\\r\\n]*)[^]?`, 'gy');
  return Array.from(
    text.matchAll(cell),
    ([, quoted = '', rest]) => quoted.replaceAll('""', '"') + rest,
  );
}

const formulasIn = (text) =>
  [',', ';', '\t']
    .flatMap((each) => cellsOf(text, each))
    .filter((cell) => /^\s*[=+\-@]/.test(cell));

describe('the formula guard', () => {
  const WRITTEN = [
    ['a;=1+1', `"a;'=1+1"`],
    ['a\n=1+1', `"a\n'=1+1"`],
    ['a\r\n  @x\t+y', `"a\r\n  '@x\t'+y"`],
    ['=a;"-b', `"'=a;""'-b"`],
    ['a;-5,1+B2', `"a;'-5,1+B2"`],
    ['a;-5\t*B2', `"a;'-5\t*B2"`],
    [['a;=1', '=2'], `"[""a;'=1"",""=2""]"`],
    ['a,=1', `"a,'=1"`, ';'],
    [['a', '=2'], `"[""a"",""'=2""]"`, ';'],
  ];
  for (const [value, expected, delimiter] of WRITTEN) {
    it(`changes ${JSON.stringify(value)}, and counts it once`, () => {
      const csv = new CsvWriter({ delimiter });
      assert.deepEqual([csv.line([value]), csv.guarded], [`${expected}\r\n`, 1]);
    });
  }

  it('leaves numbers and harmless text alone', () => {
    const values = ['1;-2.5;-3', '1, -2, -3', 'a\n-1,200.50\nb', 'a=b; c-d', ['-1', '-2']];
    for (const delimiter of [',', ';', '\t']) {
      const csv = new CsvWriter({ delimiter });
      assert.doesNotMatch(csv.line(values), /'/);
      assert.equal(csv.guarded, 0);
    }
  });

  it('holds wherever a spreadsheet splits, and without it each cell is its value', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a=+-@;,"\t\r\n '), maxLength: 8 });
    const cells = fc.array(fc.oneof(text, fc.array(text, { maxLength: 2 })), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(cells, fc.constantFrom(',', ';', '\t', '|'), (row, delimiter) => {
        assert.deepEqual(formulasIn(new CsvWriter({ delimiter }).line(row)), []);
        const plain = new CsvWriter({ delimiter, formulaGuard: false });
        assert.deepEqual(
          cellsOf(plain.line(row), delimiter).slice(0, row.length),
          row.map((cell) => (Array.isArray(cell) ? JSON.stringify(cell) : cell)),
        );
        assert.equal(plain.guarded, 0);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('holds in the CSV of events', async () => {
    const { stdout } = await xmlTrace(['events', '-', '--format', 'csv'], '<a k="x;=1">y\n@z</a>');
    assert.match(stdout, /x;'=1[^]*y\n'@z/);
  });
});
