import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Cancelled } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { BuiltinTrace } from '../../src/trace/engines/builtin';
import { SPACE } from '../../src/trace/engines/recorder';
import { KINDS } from '../../src/trace/event';
import { pass } from '../../src/trace/pass';
import { anyDocument, change, check, placeTyping } from '../support/documents';
import { edited, eventsOf, finished, plain, sourceOf, traceOf } from '../support/parse';

const ALL = { api: 'sax2', namespaces: true, xmlnsAttributes: true, mergeText: false };
const pageSize = fc.constantFrom(2, 3, 8, 4000);

/** It also holds each page's counts to its events. */
async function pagedEvents(trace) {
  const all = [];
  for (const [index, { counts }] of trace.pages.entries()) {
    const events = (await trace.events(index)).filter(({ event }) => event !== SPACE);
    assert.deepEqual(
      counts,
      KINDS.map((kind) => events.filter((event) => event.kind === kind).length),
    );
    all.push(...events.map(plain));
  }
  return all;
}

describe('the built-in engine', () => {
  it('gives the same events page by page as in one pass', () =>
    check(
      fc.asyncProperty(anyDocument, pageSize, fc.boolean(), async (text, size, asBytes) => {
        const document = asBytes ? Buffer.from(text) : text;
        assert.deepEqual(
          await pagedEvents(await traceOf(document, { pageSize: size })),
          (await eventsOf(document, ALL)).map(plain),
        );
      }),
      400,
    ));

  it('gives after any edits exactly the result of a full parse', () =>
    check(
      fc.asyncProperty(
        anyDocument,
        pageSize,
        fc.array(fc.tuple(change, fc.nat(20)), { maxLength: 5 }),
        fc.constantFrom('\n', '\r\n'),
        async (first, size, steps, lineEnd) => {
          let document = first.replace(/\r\n?|\n/g, lineEnd);
          let trace = await traceOf(document, { pageSize: size });
          for (const [each, patience] of steps) {
            const placed = placeTyping(document, each, lineEnd);
            trace = edited(trace, document, placed);
            document = placed.result;
            // The next edit may come before the pass has ended.
            let breaths = 0;
            const breathe = async () => {
              if (breaths++ === patience) throw new Cancelled();
            };
            await trace.run({ breathe }).catch((error) => assert.ok(error instanceof Cancelled));
          }
          await finished(trace);
          const expected = (await eventsOf(document, ALL)).map(plain);
          assert.deepEqual(await pagedEvents(trace), expected);
          assert.deepEqual(
            JSON.parse(JSON.stringify(await trace.problems())),
            expected.flatMap(({ problem }) => problem ?? []),
          );
        },
      ),
      800,
    ));

  for (const [title, text] of [
    ['a letter', 'x'],
    ['a fault', '<'],
    ['a line end', '\n'],
  ]) {
    it(`reads only a little again when ${title} is typed`, async () => {
      const document = `<list>\n${'  <item id="1">text</item>\n'.repeat(100_000)}</list>`;
      const trace = await traceOf(document);
      const at = document.indexOf('text', document.length / 2);
      const next = edited(trace, document, { from: at, to: at, text });
      let read = 0;
      next.source.read = async function (offset) {
        const piece = await TextSource.prototype.read.call(this, offset);
        read += piece.length;
        return piece;
      };
      await finished(next);
      assert.ok(read > 0 && read < document.length / 20, `${read} characters were read`);
    });
  }
});

describe('a document with a fault in every element', () => {
  const document = `<r>${'<t>x</T>'.repeat(640)}</r>`;

  it('lets the index and a pass pause within one piece of text', async () => {
    let [breaths, batches] = [0, 0];
    const trace = new BuiltinTrace(sourceOf(document));
    await trace.run({ breathe: async () => breaths++ });
    for await (const _ of pass(sourceOf(document), {}, {})) batches++;
    assert.equal((await trace.problems()).length, 640);
    assert.ok(breaths >= 20 && batches >= 20, `${breaths} and ${batches}`);
  });
});

describe('a long DTD', () => {
  const declarations = Array.from({ length: 6000 }, (_, i) => `<!ENTITY e${i} "${i}">`).join('');
  const resolveEntity = () => ({ content: declarations, systemId: 'r.dtd' });

  for (const [place, doctype] of [
    ['inside', `<!DOCTYPE r [<!ELEMENT>${declarations}]>`],
    ['outside', '<!DOCTYPE r SYSTEM "r.dtd" [<!ELEMENT>]>'],
  ]) {
    it(`${place} the document is read with pauses, and loses nothing`, async () => {
      let [breaths, batches] = [0, 0];
      const document = `${doctype}<r>&e5999;</r>`;
      const trace = new BuiltinTrace(sourceOf(document), { resolveEntity });
      await trace.run({ breathe: async () => breaths++ });
      for await (const _ of pass(sourceOf(document), { resolveEntity }, {})) batches++;
      assert.ok(breaths >= 20 && batches >= 20, `${breaths} and ${batches}`);
      const events = await pagedEvents(trace);
      assert.deepEqual(
        events.flatMap(({ problem }) => problem?.code ?? []),
        ['malformed-dtd'],
      );
      assert.equal(events.findLast(({ event }) => event === 'characters').args.text, '5999');
    });
  }
});
