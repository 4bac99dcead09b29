import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { EchoHandler, PullParser, XMLReader } from '../../src/parser';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { eventsOf, faultsOf, linesOf, plain, recordingReader, traceOf } from '../support/parse';

const fragment = true;
const HEAD = '<?xml version="1.0"?>';
const withDtd = (value) =>
  `<!DOCTYPE a [<!ENTITY e "${value}"><!ATTLIST a d CDATA "${value}">]><a>&e;</a>\n`;
const IN_A_ROW = `${HEAD}<a/>\ufeff${HEAD}${withDtd('1')}${withDtd('2')}<a/>${HEAD}<a/>`;

const contentOf = async (input) =>
  (await linesOf(input, SAX2_VIEW, { fragment })).filter((line) =>
    /^(startEl|char|fat)/.test(line),
  );

describe('a fragment', () => {
  it('may have many roots, which a document may not', async () => {
    const log = '<e n="1">up</e>\n<e n="2"/>';
    assert.deepEqual(await contentOf(log), [
      'startElement e n="1"',
      'characters "up"',
      'startElement e n="2"',
    ]);
    assert.equal((await faultsOf(log)).length, 1);
  });

  it('gives each document its own DTD', async () => {
    assert.deepEqual(await contentOf(IN_A_ROW), [
      'startElement a',
      'startElement a d="1"',
      'characters "1"',
      'startElement a d="2"',
      'characters "2"',
      'startElement a d="2"',
      'startElement a',
    ]);
  });

  for (const [input, fault] of [
    ['<a/>loose<a/>', '1:5 text-outside-root'],
    ['<a/><a>&</a><a/>', '1:8 bare-ampersand'],
    [`<a/>${HEAD}`, '1:26 missing-root'],
    [`${withDtd('1')}${HEAD}<a>&e;</a>`, '2:25 undeclared-entity'],
    [
      '<?xml version="1.1"?><a>&#1;</a><?xml version="1.0"?><a>&#1;</a>',
      '1:57 bad-character-reference',
    ],
    [Buffer.from('<a/><?xml version="1.0" encoding="ISO-8859-1"?><a/>'), '1:5 mixed-encodings'],
  ]) {
    it(`still has the fault ${fault}`, async () =>
      assert.deepEqual(await faultsOf(input, { fragment }), [fault]));
  }

  it('takes two names of one encoding for the same', async () => {
    const each = (name) => `<?xml version="1.0" encoding="${name}"?><a>é</a>`;
    const lines = await contentOf(Buffer.from(each('ISO-8859-1') + each('latin1'), 'latin1'));
    assert.deepEqual(lines, [
      'startElement a',
      'characters "é"',
      'startElement a',
      'characters "é"',
    ]);
  });

  it('gives the same events in any chunks and from any checkpoint', async () => {
    const [whole, chunked] = [recordingReader(), recordingReader()];
    whole.reader.parse(IN_A_ROW, { fragment });
    await chunked.reader.parse(Readable.from([...IN_A_ROW]), { fragment });
    assert.deepEqual(chunked.calls, whole.calls);

    const trace = await traceOf(IN_A_ROW, { fragment, pageSize: 1 });
    const paged = await Promise.all(trace.pages.map((_, page) => trace.events(page)));
    const streamed = await eventsOf(IN_A_ROW, SAX2_VIEW, { fragment });
    assert.deepEqual(
      paged
        .flat()
        .filter(({ event }) => event !== 'space')
        .map(plain),
      streamed.map(plain),
    );
  });

  it('is echoed with its content', async () => {
    let echoed = '';
    new XMLReader()
      .setHandler(new EchoHandler((text) => (echoed += text)))
      .parse(IN_A_ROW, { fragment });
    assert.deepEqual(await contentOf(echoed), await contentOf(IN_A_ROW));
  });

  it('is read by the pull parser', () => {
    const parser = new PullParser('<e>1</e> <e>2</e>', { fragment });
    const texts = [];
    while (parser.next() === 'START_TAG') texts.push(parser.nextText());
    assert.deepEqual(texts, ['1', '2']);
  });
});
