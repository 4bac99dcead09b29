import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SAXParser } from 'sax';
import { Pace } from '../../src/io/pace';
import { PullParser } from '../../src/parser';
import { compareWithConforming } from '../../src/trace/listing/compare';
import { STRICT_SAX } from '../../src/trace/sax-settings';
import { Snapshot } from '../../src/trace/snapshot';
import { EVENT_FORMATS } from '../../src/trace/views/format';
import { predictCalls } from '../../src/trace/views/predict';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { csvLine } from '../support/csv';
import { anyDocument, check, wellFormed } from '../support/documents';
import { eventsOf, linesOf, sourceOf, traceOf } from '../support/parse';

const SAX = { api: 'sax', ...STRICT_SAX };

describe('the SAX2 view', () => {
  const document = '<p:a xmlns:p="urn:p">1&lt;<![CDATA[2]]></p:a>';
  const startTag = async (view) =>
    (await eventsOf(document, { ...SAX2_VIEW, ...view })).find(({ tag }) => tag);

  it('has empty uri and localName without namespaces', async () => {
    assert.deepEqual((await startTag({ namespaces: false })).args, {
      uri: '',
      localName: '',
      qName: 'p:a',
    });
  });

  it('lists xmlns attributes only when asked', async () => {
    assert.equal((await startTag({})).attributes.length, 0);
    assert.equal((await startTag({ xmlnsAttributes: true })).attributes[0].qName, 'xmlns:p');
  });

  it('merges text', async () => {
    assert.deepEqual((await linesOf(document, { ...SAX2_VIEW, mergeText: true })).slice(2, -2), [
      'characters "1<2"',
    ]);
  });
});

describe('the XmlPull view', () => {
  it('is what PullParser returns', () =>
    check(
      fc.asyncProperty(
        wellFormed,
        fc.boolean(),
        fc.boolean(),
        async (document, tokens, namespaces) => {
          const parser = new PullParser(document, { namespaces });
          const expected = [];
          for (;;) {
            expected.push([
              parser.getEventType(),
              parser.getDepth(),
              parser.getName(),
              parser.getText(),
            ]);
            if (parser.getEventType() === 'END_DOCUMENT') break;
            parser[tokens ? 'nextToken' : 'next']();
          }
          const events = await eventsOf(document, { api: 'pull', tokens, namespaces });
          assert.deepEqual(
            events.map(({ event, depth, args }) => [event, depth, args.name, args.text]),
            expected,
          );
        },
      ),
    ));

  it('foretells nextText() and nextTag()', async () => {
    const trace = await traceOf('<a> <b>x&amp;y</b></a>');
    const [a, b] = (await trace.events(0)).filter(({ tag }) => tag === 'open');
    assert.deepEqual(await predictCalls(trace, 0, a), {
      nextText: 'throws, because the element has the child <b>',
      nextTag: 'returns START_TAG <b>',
    });
    assert.deepEqual(await predictCalls(trace, 0, b), {
      nextText: 'returns "x&y"',
      nextTag: 'throws, because the text "x&y" comes before the next tag',
    });
  });
});

describe('the sax view', () => {
  const NAMES =
    'text processinginstruction sgmldeclaration doctype comment opentagstart attribute opentag closetag opencdata cdata closecdata error end script opennamespace closenamespace';
  const settings = fc.record({
    strict: fc.boolean(),
    xmlns: fc.boolean(),
    trim: fc.boolean(),
    normalize: fc.boolean(),
  });

  it('is exactly what the package fires, with ranges inside the text', () =>
    check(
      fc.asyncProperty(anyDocument, settings, async (document, { strict, ...options }) => {
        const fired = [];
        const parser = new SAXParser(strict, options);
        for (const name of NAMES.split(' ')) {
          parser[`on${name}`] = (payload) => {
            fired.push([name, typeof payload === 'string' ? payload : undefined]);
            if (name === 'error') parser.resume();
          };
        }
        parser.write(document).close();
        const events = await eventsOf(document, { api: 'sax', strict, ...options });
        assert.deepEqual(
          events.map(({ event, args }) => [event, event === 'closetag' ? args.name : args.text]),
          fired,
        );
        for (const { start, end } of events)
          assert.ok(start.offset >= 0 && start.offset <= end.offset);
      }),
    ));

  it('has ranges that slice to their markup', async () => {
    const document = '<a b="1">x<!--c--><![CDATA[d]]></a>';
    const slices = (await eventsOf(document, SAX)).map(({ start, end }) =>
      document.slice(start.offset, end.offset),
    );
    assert.deepEqual(slices, [
      '<a',
      'b="1"',
      '<a b="1">',
      'x',
      '<!--c-->',
      '<![CDATA[',
      'd',
      ']]>',
      '</a>',
      '',
    ]);
  });

  async function compare(document) {
    const snapshot = new Snapshot(sourceOf(document), 'builtin', {});
    const sax = await snapshot.finish(snapshot.trace(SAX));
    const { summary, mark } = await compareWithConforming(sax, await snapshot.finish(), new Pace());
    const reasons = await Promise.all(
      sax.pages.map(async (_, page) => [...mark(await sax.events(page)).values()]),
    );
    return [summary, ...reasons.flat(2)].join('\n');
  }

  it('is compared with a conforming parser', async () => {
    assert.match(await compare('<a b="1">x</a>'), /^Both .* accept .* No event differs\.$/);
    assert.match(
      await compare('<!DOCTYPE a [<!ATTLIST a b CDATA "1">]><a/>'),
      /gives b="1", a default from the DTD/,
    );
    assert.match(
      await compare('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'),
      /sax refuses .* well-formed[^]*gives the text "x"/,
    );
    assert.match(await compare('<a>\x01</a>'), /sax accepts[^]*stops here: The character U\+0001/);
  });
});

describe('formats', () => {
  it('writes an event as one line of JSON', async () => {
    const event = (await eventsOf('<a>\n  <cd id="7"/></a>')).find(
      ({ args }) => args.qName === 'cd',
    );
    assert.equal(
      EVENT_FORMATS.jsonl.line(event),
      '{"event":"startElement","depth":1,"uri":"","localName":"cd","qName":"cd","attributes":[{"uri":"","localName":"id","qName":"id","type":"CDATA","value":"7"}],"start":{"line":2,"column":3},"end":{"line":2,"column":15}}\n',
    );
  });

  it('keeps control characters from a terminal', async () => {
    const event = (await eventsOf('<a>\x9b2J\u202e</a>')).find(({ kind }) => kind === 'text');
    for (const format of ['text', 'jsonl'])
      assert.match(EVENT_FORMATS[format].line(event, 1), /"\\u009B2J\\u202E"/);
  });

  it('writes a list in a CSV cell just as it would write its JSON', () => {
    const item = fc.option(fc.string({ unit: fc.constantFrom(...'a"\\,[\n=é🚀\ud800') }));
    const list = fc.array(fc.oneof(item, fc.array(item, { maxLength: 2 })), { maxLength: 3 });
    check(
      fc.property(list, fc.constantFrom(',', '['), (value, delimiter) =>
        assert.equal(csvLine([value], delimiter), csvLine([JSON.stringify(value)], delimiter)),
      ),
    );
  });

  it('lets no CSV cell become a formula', () => {
    assert.equal(
      csvLine(['=1+1', '@A1', '-2+3', ' =x', '-2.5', 'a,"b"', '007']),
      `'=1+1,'@A1,'-2+3,' =x,-2.5,"a,""b""",007\r\n`,
    );
  });
});

describe('the text format', () => {
  it('spells out invisible spaces', async () =>
    assert.deepEqual((await linesOf('<a b="\u2009">1\u00a02\u00ad 3</a>')).slice(0, 2), [
      'startElement a b="\\u2009"',
      'characters "1\\u00A02\\u00AD 3"',
    ]));
});
