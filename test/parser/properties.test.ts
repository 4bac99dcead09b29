import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import {
  CanonicalHandler,
  EchoHandler,
  PullParser,
  XMLReader,
  XmlPullParserException,
} from '../../src/parser';
import { anyDocument, check, chunkSizes, chunked, wellFormed } from '../support/documents';
import { assertBalanced, callsOf, eventsOf, faultsOf, recordingReader } from '../support/parse';

function written(Handler, document) {
  let text = '';
  new XMLReader().setHandler(new Handler((part) => (text += part))).parse(document);
  return text;
}

function pullAll(method, chunks) {
  const parser = new PullParser();
  const seen = [];
  while (parser.getEventType() !== 'END_DOCUMENT') {
    try {
      if (parser[method]() !== 'NEED_INPUT') {
        seen.push([
          parser.getEventType(),
          parser.getDepth(),
          parser.getName(),
          parser.getText(),
          parser.getRange(),
        ]);
      } else if (chunks.length > 0) parser.write(chunks.shift());
      else parser.end();
    } catch (error) {
      if (!(error instanceof XmlPullParserException)) throw error;
      seen.push([error.code, error.range]);
    }
  }
  return seen;
}

describe('any document', () => {
  it('is accepted if it is well-formed', () =>
    check(
      fc.asyncProperty(wellFormed, async (document) =>
        assert.deepEqual(await faultsOf(document), []),
      ),
    ));

  it('gives the same callbacks in any chunks of text or bytes', () =>
    check(
      fc.asyncProperty(anyDocument, chunkSizes, fc.boolean(), async (text, sizes, asBytes) => {
        const document = asBytes ? Buffer.from(text) : text;
        const { reader, calls } = recordingReader();
        await reader.parse(Readable.from(chunked(document, sizes)));
        assert.deepEqual(calls, callsOf(document));
      }),
      400,
    ));

  it('gives the same pull events in any chunks', () =>
    check(
      fc.property(
        anyDocument,
        chunkSizes,
        fc.constantFrom('next', 'nextToken'),
        (document, sizes, method) =>
          assert.deepEqual(
            pullAll(method, [...chunked(document, sizes)]),
            pullAll(method, [document]),
          ),
      ),
    ));

  it('gives the same events after it has been echoed', () => {
    const events = async (document) =>
      (
        await eventsOf(document, {
          api: 'sax2',
          namespaces: true,
          xmlnsAttributes: true,
          mergeText: true,
        })
      ).map(({ event, args, attributes }) => [
        event,
        args,
        attributes?.map(({ span, ...rest }) => JSON.stringify(rest)).sort(),
      ]);
    return check(
      fc.asyncProperty(wellFormed, async (document) => {
        const echoed = written(EchoHandler, document);
        assert.deepEqual(await events(echoed), await events(document));
        assert.equal(written(CanonicalHandler, echoed), written(CanonicalHandler, document));
      }),
    );
  });

  it('has ranges that slice to their markup, with the right lines and columns', () => {
    const lineFeeds = (text) => text.replace(/\r\n?/g, '\n');
    const fits = {
      startElement: (text, [, , qName]) => new RegExp(`^<${qName}(\\s[^<]*)?/?>$`).test(text),
      endElement: (text, [, , qName]) =>
        text === `</${qName}>` || (text.startsWith(`<${qName}`) && text.endsWith('/>')),
      characters: (text, [given]) => lineFeeds(text) === given,
      comment: (text, [given]) => lineFeeds(text) === `<!--${given}-->`,
      processingInstruction: (text, [target, data]) => text === `<?${target} ${data}?>`,
      startCDATA: (text) => text === '<![CDATA[',
      endCDATA: (text) => text === ']]>',
    };
    return check(
      fc.property(wellFormed, (document) => {
        for (const { name, args, range } of callsOf(document)) {
          const text = document.slice(range.start.offset, range.end.offset);
          if (name in fits && !/^&[#\w]+;$/.test(text))
            assert.ok(fits[name](text, args), `${name}: ${text}`);
          for (const { offset, line, column } of [range.start, range.end]) {
            const lines = lineFeeds(document.slice(0, offset)).split('\n');
            assert.deepEqual([line, column], [lines.length, lines.at(-1).length + 1]);
          }
        }
      }),
    );
  });

  it('ends, throws nothing, and has balanced events', () =>
    check(
      fc.property(
        fc.oneof(
          anyDocument,
          fc.string({ unit: fc.constantFrom(...'<>/!?-[]&;#"\'= \na:') }),
          fc.uint8Array(),
        ),
        (document) => assertBalanced(callsOf(document)),
      ),
      1500,
    ));
});
