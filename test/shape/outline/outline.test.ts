import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Pace } from '../../../src/io/pace';
import { LABEL_NAMES, OutlineBuilder } from '../../../src/shape/outline/outline';
import { pass } from '../../../src/trace/pass';
import { sourceOf } from '../../support/parse';

async function outlineOf(document, { engine = 'builtin', maxSymbols = 1000 } = {}) {
  const builder = new OutlineBuilder({ labelNames: LABEL_NAMES, maxSymbols });
  for await (const _ of pass(sourceOf(document), {}, { engine, handler: builder }));
  const { nodes, omitted } = await builder.outline(new Pace());
  const show = ({ name, label, children }) =>
    `${name}${label && `:${label}`}${children.length > 0 ? `(${children.map(show).join(' ')})` : ''}`;
  return nodes.map(show).join(' ') + (omitted > 0 ? ` +${omitted}` : '');
}

describe('the outline', () => {
  it('labels by a grandchild that is not listed, but only an element that repeats', async () => {
    const item = (name, text) => `<${name}><box><v>${text}</v></box></${name}>`;
    const document = `<r>${item('a', 'one')}${item('b', 'two')}${item('a', 'three')}</r>`;
    assert.equal(await outlineOf(document, { maxSymbols: 4 }), 'r(a:one b a:three) +6');
  });

  for (const engine of ['builtin', 'sax']) {
    it(`tells siblings apart with ${engine}`, async () => {
      const document =
        '<r xmlns:n="urn:n"><a x="0" n:id="1"/><a><name>two</name></a><a> three </a></r>';
      assert.equal(await outlineOf(document, { engine }), 'r(a:1 a:two(name:two) a:three)');
    });

    it(`survives a cut-off document with ${engine}`, async () => {
      assert.equal(await outlineOf('<r><a id="1"/><b id="2">', { engine }), 'r(a:1 b:2)');
    });
  }

  it('hardly moves while an element is typed', async () => {
    const before = readFileSync('samples/catalog.xml', 'utf8');
    const others = (outline) => outline.slice(outline.indexOf('cd:002'));
    const typed = '<mix id="9">new</mix>';
    for (let length = 0; length <= typed.length; length++) {
      const during = before.replace('  <cd id="002"', `  ${typed.slice(0, length)}\n$&`);
      assert.equal(
        others(await outlineOf(during)),
        others(await outlineOf(before)),
        typed.slice(0, length),
      );
    }
  });

  it('keeps the upper levels past its budget, and counts the rest', async () => {
    const document = `<r>${'<a id="x"><b/><b/><b/></a>'.repeat(3)}</r>`;
    assert.equal(await outlineOf(document, { maxSymbols: 5 }), 'r(a:x a:x a:x) +9');
  });

  it('stays shallow enough for the editor', async () => {
    assert.match(await outlineOf(`${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`), / \+4900$/);
  });
});
