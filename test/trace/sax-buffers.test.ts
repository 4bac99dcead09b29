import assert from 'node:assert/strict';
import { MAX_BUFFER_LENGTH, SAXParser } from 'sax';
import { Pace } from '../../src/io/pace';
import { compareWithConforming } from '../../src/trace/listing/compare';
import { pitfallMarker } from '../../src/trace/listing/pitfalls';
import { STRICT_SAX } from '../../src/trace/sax-settings';
import { Snapshot } from '../../src/trace/snapshot';
import { chunked } from '../support/documents';
import { sourceOf } from '../support/parse';

const SAX = { api: 'sax', ...STRICT_SAX };

function failsInChunks(document) {
  const parser = new SAXParser(true, { xmlns: true });
  let failed = false;
  parser.onerror = ({ message }) => {
    failed ||= message.startsWith('Max buffer length exceeded');
    parser.resume();
  };
  for (const chunk of chunked(document, [1000])) parser.write(chunk);
  return failed;
}

/** The marks with the comparison off, and on. */
async function marksOf(document) {
  const snapshot = new Snapshot(sourceOf(document), 'builtin', {});
  const sax = await snapshot.finish(snapshot.trace(SAX));
  const { mark } = await compareWithConforming(sax, await snapshot.finish(), new Pace());
  const events = sax.pages.flatMap((page) => page.events);
  return [pitfallMarker(SAX, () => []), mark].map((each) => [...each(events).values()].join());
}

describe("the sax view, under the package's default maxBufferLength", () => {
  const FAILING = [
    '<a b="_"/>',
    '<a _="1"/>',
    '<_/>',
    '<a><!--_--></a>',
    '<a><?p _?></a>',
    '<a><?_?></a>',
    '<!DOCTYPE a SYSTEM "_"><a/>',
  ];
  for (const template of [...FAILING, '<a>_</a>', '<a><![CDATA[_]]></a>']) {
    it(`marks what a stream gives for ${template}`, async () => {
      const filled = (by) => template.replace('_', 'x'.repeat(MAX_BUFFER_LENGTH + by));
      const fails = FAILING.includes(template);
      assert.deepEqual([failsInChunks(filled(-20)), failsInChunks(filled(2000))], [false, fails]);
      assert.deepEqual(await marksOf(filled(-20)), ['', '']);
      for (const marks of await marksOf(filled(2000)))
        assert.match(marks, fails ? /can fail here/ : /in several pieces/);
    });
  }
});
