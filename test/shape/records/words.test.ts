import assert from 'node:assert/strict';
import { WORDS } from '../../../scripts/lib/handler-cases.mjs';
import { Pace } from '../../../src/io/pace';
import { openRecords } from '../../../src/shape/records/records';
import { readStructure } from '../../../src/shape/structure/structure';
import { sourceOf } from '../../support/parse';

async function columnOf(name, document, choice) {
  const source = sourceOf(document);
  const structure = await readStructure(source, {}, new Pace());
  const records = await openRecords(source, {}, structure, choice);
  const at = records.table.columns.findIndex((column) => column.name === name);
  return (await records.slice(0, records.table.count)).map(({ values }) => values[at]);
}

describe('the text of a field with elements in it', () => {
  const records = Object.keys(WORDS).map((content) => `<c><t>${content}</t></c>`);
  const document = `<r><n>1</n>${records.join('')}</r>`;

  for (const parents of [false, true]) {
    it(`keeps words apart and whole, ${parents ? 'with' : 'without'} the parents' fields`, async () =>
      assert.deepEqual(
        await columnOf('t', document, { path: '/r/c', parents }),
        Object.values(WORDS),
      ));
  }

  it('has no space around an inner field', async () => {
    const nested = '<r><c>a<p>b<br/>c</p>d</c></r>';
    assert.deepEqual(await columnOf('c', nested, { path: '/r/c' }), ['a b c d']);
    assert.deepEqual(await columnOf('p', nested, { path: '/r/c' }), ['b c']);
  });

  it('has a space where an inner record is left out', async () => {
    assert.deepEqual(await columnOf('s', '<s>one<s>in</s>two</s>', { path: '//s' }), [
      'one two',
      'in',
    ]);
    const choice = { path: '/s/e', parents: true };
    assert.deepEqual(await columnOf('s', '<s>open<e>1</e>closed</s>', choice), ['open closed']);
  });

  it("has no space before punctuation in a parent's text", async () => {
    const choice = { path: '/s/e', parents: true };
    const parent = '<s>Smith<x>1</x>, a<b>2</b>c.<br/>d<e>1</e></s>';
    assert.deepEqual(await columnOf('s', parent, choice), ['Smith, a c. d']);
  });

  it('is spaced in a pair too', async () => {
    const pair = '<r><d name="at">Main St 1<br/>Oslo</d></r>';
    assert.deepEqual(await columnOf('at', pair, { path: '/r', pivot: true }), ['Main St 1 Oslo']);
  });
});
