import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FieldHistory } from '../../../src/handlers/run/fields';
import { OwnEvents, viewFor } from '../../../src/handlers/run/own-events';
import { placeCalls } from '../../../src/handlers/run/place';
import { Pace } from '../../../src/io/pace';
import { TextSource } from '../../../src/io/text-source';
import { describeChange } from '../../../src/trace/views/effects';

function place(xml, calls, api = 'sax2', settings = undefined) {
  const start = { api, parser: '', namespaces: true, fields: {}, settings };
  const reference = new OwnEvents(new TextSource(xml), {}, viewFor(start));
  return placeCalls(start, calls, reference, new Pace());
}

/** The source of each call, after a tilde if the place is not exact. */
async function sources(xml, ...rest) {
  const { events } = await place(xml, ...rest);
  return events.map(
    ({ start, end, approximate }) => (approximate ? '~' : '') + xml.slice(start.offset, end.offset),
  );
}

const open = (qName) => ({ event: 'startElement', qName, attributes: [] });
const close = (qName) => ({ event: 'endElement', qName });
const texts = (...pieces) => pieces.map((text) => ({ event: 'characters', text }));
const inA = (...calls) => [open('a'), ...calls, close('a')];

describe('placing calls', () => {
  const TEXTS = [
    ['one\r\ntwo\rthree', ['one', '\ntwo\n', 'three'], ['one', '\r\ntwo\r', 'three']],
    ['Salt &amp; Air', ['Sa', 'lt & A', 'ir'], ['Sa', 'lt &amp; A', 'ir']],
    ['x<![CDATA[&lt;y]]>z', ['x&', 'lt;', 'yz'], ['x<![CDATA[&', 'lt;', 'y]]>z']],
    ['x<!--y-->y', ['x', 'y'], ['x', 'y']],
    ['&#x1F30A;&#13;!', ['🌊', '\r!'], ['&#x1F30A;', '&#13;!']],
    ['abc', ['a', 'X', 'c'], ['a', '~abc</a>', '~abc</a>']],
  ];
  for (const [content, pieces, expected] of TEXTS)
    it(`follows ${JSON.stringify(pieces)} through ${JSON.stringify(content)}`, async () =>
      assert.deepEqual(await sources(`<a>${content}</a>`, inA(...texts(...pieces))), [
        '<a>',
        ...expected,
        '</a>',
      ]));

  it('gives every piece its source, line and column, however the text is cut', () => {
    // prettier-ignore
    const units = fc.constantFrom(['x', 'x'], [' ', ' '], ['\r\n', '\n'], ['\n', '\n'], ['&lt;', '<'], ['&#10;', '\n']);
    const pieces = fc.array(fc.array(units, { minLength: 1, maxLength: 5 }), { maxLength: 6 });
    const property = fc.asyncProperty(pieces, fc.boolean(), async (all, isSax) => {
      const [written, values] = [0, 1].map((i) => all.map((it) => it.map((u) => u[i]).join('')));
      const xml = `<a>${written.join('')}</a>`;
      const saxCalls = values.map((text) => ({ event: 'text', text }));
      const { events } = isSax
        ? await place(xml, [{ event: 'opentag', name: 'a' }, ...saxCalls], 'sax')
        : await place(xml, [open('a'), ...texts(...values)]);
      const found = events.slice(1).map(({ start, end }) => xml.slice(start.offset, end.offset));
      assert.deepEqual(found, written);
      for (const { offset, line, column } of events.flatMap(({ start, end }) => [start, end])) {
        const lines = xml.slice(0, offset).split('\n');
        assert.deepEqual([line, column], [lines.length, lines.at(-1).length + 1]);
      }
    });
    return fc.assert(property, { seed: 14, numRuns: 300 });
  });

  it('gives what comes out of an entity the range of the reference', async () =>
    assert.deepEqual(
      await sources(
        '<!DOCTYPE a [<!ENTITY e "one<b/>two">]><a>&e;!</a>',
        inA(...texts('o', 'ne'), open('b'), close('b'), ...texts('two!')),
      ),
      ['<a>', '&e;', '&e;', '&e;', '&e;', '&e;!', '</a>'],
    ));

  it('places what XmlPull returns', async () => {
    const xml = '<p:a xmlns:p="u"> <b/>x&amp;<![CDATA[y]]><?go now?><!--c--></p:a>';
    const tag = (event, name, prefix = null) => ({ event, name, prefix });
    const calls = [
      ...[tag('START_TAG', 'a', 'p'), tag('START_TAG', 'b'), tag('END_TAG', 'b')],
      { event: 'TEXT', text: 'x' },
      { event: 'ENTITY_REF', name: 'amp', text: '&' },
      { event: 'CDSECT', text: 'y' },
      { event: 'PROCESSING_INSTRUCTION', name: null, text: 'go now' },
      { event: 'COMMENT', name: null, text: 'c' },
      ...[tag('END_TAG', 'a', 'p'), { event: 'END_DOCUMENT' }],
    ];
    assert.equal(
      (await sources(xml, calls, 'pull')).join('|'),
      '<p:a xmlns:p="u">|<b/>|<b/>|x|&amp;|y|<?go now?>|<!--c-->|</p:a>|',
    );
    const { events } = await place(xml, calls, 'pull');
    assert.equal(events.map(({ depth }) => depth).join(''), '1221111110');
  });

  it('places the predefined entities that the JDK reports', async () => {
    const entity = (event) => ({ event, name: 'amp' });
    const calls = inA(...texts('x'), entity('startEntity'), ...texts('&'), entity('endEntity'));
    assert.equal((await sources('<a>x&amp;</a>', calls)).join(' '), '<a> x &amp; &amp; &amp; </a>');
  });

  it('keeps a call within its range when their parser does not expand an entity', async () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "<b/>">]><a>x&e;y</a>';
    const found = await sources(xml, inA(...texts('x', 'y')));
    assert.deepEqual(found, ['<a>', 'x', '~x&e;y</a>', '~x&e;y</a>']);
  });

  it('places a substitute with other prefixes in the original', async () =>
    assert.deepEqual(await sources('<p:a xmlns:p="u"></p:a>', [open('q:a'), close('q:a')]), [
      '<p:a xmlns:p="u">',
      '</p:a>',
    ]));

  it('puts a fatal error at ours, in the words of their parser', async () => {
    const error = { event: 'fatalError', message: 'No name.' };
    const { events } = await place('<a>x & y</a>', [open('a'), ...texts('x '), error]);
    assert.deepEqual([events[2].start.column, events[2].problem.message], [6, 'No name.']);
  });

  it('trusts no tag after an entity that only their parser has read', async () => {
    const xml = '<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;<b/></a>';
    const calls = inA(open('b'), close('b'), open('b'), close('b'));
    assert.deepEqual(await sources(xml, calls), ['<a>', ...Array(5).fill('~&e;<b/></a>')]);
    const { events, lostAt } = await place(xml, calls);
    assert.equal(lostAt.offset, xml.indexOf('&e;'));
    assert.equal(events.map(({ element }) => element.name.qName).join(''), 'abbbba');
  });

  it('follows text past an unread entity only if their parser skips it too', async () => {
    const xml = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;x</a>';
    assert.equal((await sources(xml, inA(...texts('x', 'x'))))[1], '~&e;x</a>');
    const skipped = inA({ event: 'skippedEntity', name: 'e' }, ...texts('x'));
    assert.deepEqual(await sources(xml, skipped), ['<a>', '&e;', 'x', '</a>']);
  });
});

describe("a handler's fields", () => {
  it('have their values before and after, and go with their owner', () => {
    const history = new FieldHistory({ on: false, map: ['Map'], 'map["a.b"]': ['Cd'], mapped: 1 });
    const apply = (call) => history.apply(call).map(describeChange);
    assert.deepEqual(apply({ changes: { on: true, 'map["a.b"].title': 'Salt\n' } }), [
      'on: false → true',
      'map["a.b"].title = "Salt\\n"',
    ]);
    assert.deepEqual(apply({ gone: ['map'], changes: { map: null } }), [
      'map: Map → null',
      'map["a.b"] is gone',
      'map["a.b"].title is gone',
    ]);
    assert.deepEqual(history.current, { on: true, mapped: 1, map: null });
  });
});
