import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Cancelled, Pace } from '../../../src/io/pace';
import { DomBuilder } from '../../../src/parser';
import { LABEL_NAMES, OutlineBuilder } from '../../../src/shape/outline/outline';
import { ElementTree, countElements } from '../../../src/shape/outline/tree';
import { pass } from '../../../src/trace/pass';
import { Snapshot } from '../../../src/trace/snapshot';
import { anyDocument, change, check, placeTyping, wellFormed } from '../../support/documents';
import { edited, finished, sourceOf, traceOf } from '../../support/parse';

const treeOf = (trace, width = 100, pace = new Pace()) =>
  new ElementTree(trace, { labelNames: LABEL_NAMES, width }, pace);

/** Every element in document order, found by opening everything. */
async function elementsOf(tree, width = 100, parent = undefined) {
  const items = await tree.children(parent);
  assert.ok(items.length <= width);
  if (parent) assert.equal(items.length > 0, parent.hasChildren ?? true);
  const found = [];
  for (const item of items) {
    if (item.kind === 'element') found.push(item);
    found.push(...(await elementsOf(tree, width, item)));
  }
  return found;
}

async function build(handler, document, options = {}, engine = 'builtin') {
  for await (const _ of pass(sourceOf(document), options, { engine, handler, onUnread() {} }));
  return handler;
}

async function assertLikeDom(trace, document, options, width) {
  const depthOf = ({ parentNode }) => (parentNode ? depthOf(parentNode) + 1 : 0);
  const dom = (await build(new DomBuilder(), document, options)).document.getElementsByTagName('*');
  const elements = await elementsOf(treeOf(trace, width), width);
  assert.deepEqual(
    elements.map(({ name, startTag, id }) => [name, startTag, id.split('/').length - 1]),
    dom.map((element) => [element.tagName, element.startTag, depthOf(element)]),
  );
  assert.equal(new Set(elements.map(({ id }) => id)).size, countElements(trace));
}

async function assertLabels(document, pageSize, engine = 'builtin') {
  const builder = new OutlineBuilder({ labelNames: LABEL_NAMES, maxSymbols: 1e6 });
  const { nodes } = await (await build(builder, document, {}, engine)).outline(new Pace());
  const flat = (each) => each.flatMap((node) => [node, ...flat(node.children)]);
  const trace = await new Snapshot(sourceOf(document), engine, { pageSize }).finish();
  const show = ({ name, label }) => `${name}:${label}`;
  assert.deepEqual((await elementsOf(treeOf(trace))).map(show), flat(nodes).map(show));
}

/** Notes the pages that are read from now on. */
function watch(trace) {
  const read = new Set();
  const events = trace.events.bind(trace);
  trace.events = (page) => (read.add(page), events(page));
  return read;
}

describe('the element tree', () => {
  const pageSize = fc.constantFrom(1, 2, 3, 7, 4000);
  const width = fc.constantFrom(2, 3, 100);
  const rows = (count) =>
    `<r>\n${Array.from({ length: count }, (_, i) => `<a><b>${i}</b></a>\n`).join('')}</r>`;

  it('has the elements of a DOM, in broken documents and fragments too', () =>
    check(
      fc.asyncProperty(
        anyDocument,
        pageSize,
        width,
        fc.boolean(),
        async (text, pageSize, width, fragment) => {
          const document = fragment ? text.replace(/<\/?root[^>]*>/g, '') : text;
          await assertLikeDom(
            await traceOf(document, { pageSize, fragment }),
            document,
            { fragment },
            width,
          );
        },
      ),
    ));

  it('has them after an edit', () =>
    check(
      fc.asyncProperty(wellFormed, pageSize, change, async (text, pageSize, change) => {
        const document = text.replaceAll('\r', '');
        const trace = await traceOf(document, { pageSize });
        await elementsOf(treeOf(trace));
        const typing = placeTyping(document, change, '\n');
        await assertLikeDom(await finished(edited(trace, document, typing)), typing.result, {}, 3);
      }),
      100,
    ));

  // The index does not keep a reference that was not read in an attribute's value.
  it('has the labels of the outline', () =>
    check(
      fc.asyncProperty(anyDocument, pageSize, (text, size) =>
        assertLabels(text.replaceAll('&word;', 'word'), size),
      ),
    ));

  for (const engine of ['builtin', 'sax'])
    it(`has them at the edge of each rule, with ${engine}`, async () => {
      const after = (counts, rest) => counts.map((count) => `${'<x/>'.repeat(count)}${rest}`);
      const contents = [
        ...after([15, 16], '<name>child</name>'),
        ...after([7, 8], 'own<x/>later'),
        ...after([7, 8], 'deep').map((each) => `<x/><title>${each}</title>`),
        ...after([3, 4], '<key>below</key>').map((each) => `<y>${each}</y>`),
        `${'long &amp; '.repeat(40)}`,
      ];
      const single = '<once xmlns:n="urn:n"><x>no</x></once>';
      const unclosed = '<p>\n <q>\n <name>sibling</name>\n</p>';
      const document = `<r v="1">${contents.map((each) => `<a>${each}</a>`).join('')}${single}${unclosed}</r>`;
      for (const size of [1, 5, 4000]) await assertLabels(document, size, engine);
    });

  it('keeps a reference that was not read in a label', () =>
    assertLabels('<!DOCTYPE r SYSTEM "r.dtd"><r><a>caf&eacute;</a><b id="K&ouml;ln"/></r>', 2));

  it('finds the innermost element at an offset, below the items that list it', () =>
    check(
      fc.asyncProperty(wellFormed, pageSize, width, fc.nat(), async (text, pageSize, width, at) => {
        const document = text.replaceAll('&marked;', '');
        const offset = at % document.length;
        const dom = (await build(new DomBuilder(), document)).document.getElementsByTagName('*');
        const inner = dom.findLast(
          ({ range }) => range.start.offset <= offset && offset < range.end.offset,
        );
        const tree = treeOf(await traceOf(document, { pageSize }), width);
        const found = await tree.elementAt(offset);
        assert.deepEqual(found?.startTag, inner?.startTag);
        for (let item = found; item; item = item.parent)
          assert.ok((await tree.children(item.parent)).some(({ id }) => id === item.id));
      }),
    ));

  it('nests ranges, and opens one without reading the rest of the parent', async () => {
    const trace = await traceOf(rows(2345), { pageSize: 50 });
    const tree = treeOf(trace, 10);
    const show = ({ from, to, first }) => `${from}-${to} ${first.label}`;
    const thousands = await tree.children((await tree.children())[0]);
    assert.deepEqual(thousands.map(show), ['0-1000 0', '1000-2000 1000', '2000-2345 2000']);
    const tens = await tree.children((await tree.children(thousands[2]))[3]);
    const read = watch(trace);
    const labels = (await tree.children(tens[4])).map(({ label }) => label);
    assert.deepEqual(labels, ['2340', '2341', '2342', '2343', '2344']);
    assert.ok(read.size <= 2, `${read.size} pages`);
  });

  it('passes over the pages inside a child, and those that an edit has left alone', async () => {
    const document = `<top>${rows(2000)}<z/></top>`;
    const before = await traceOf(document, { pageSize: 50 });
    let read = watch(before);
    await treeOf(before).elementAt(document.indexOf('<z/>'));
    assert.ok(read.size < 10, `${read.size} pages`);

    await treeOf(before).elementAt(100);
    const from = document.indexOf('<a><b>1000');
    const after = await finished(edited(before, document, { from, to: from, text: '<new/>' }));
    read = watch(after);
    assert.equal((await treeOf(after).elementAt(from)).id, '/0/0/1000');
    assert.ok(read.size < 20, `${read.size} pages`);
  });

  it('stops when it is cancelled', async () => {
    const pace = new Pace();
    const work = treeOf(await traceOf(rows(500), { pageSize: 50 }), 100, pace).elementAt(100);
    pace.cancel();
    await assert.rejects(work, Cancelled);
  });
});
