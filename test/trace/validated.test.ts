import assert from 'node:assert/strict';
import { Pace } from '../../src/io/pace';
import { validityProblem } from '../../src/parser/problems';
import { ORIGIN, positionAfter } from '../../src/parser/text';
import { Listing } from '../../src/trace/listing/listing';
import { ValidatedTrace } from '../../src/trace/validated';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { traceOf } from '../support/parse';

const XML = '<r><a x="1"/>t<b>&</b></r>';

function problemAt(text) {
  const start = positionAfter(ORIGIN, XML.slice(0, XML.indexOf(text)));
  return validityProblem('invalid', { start, end: positionAfter(start, text) }, text);
}

async function rowsOf(view, pageSize) {
  const trace = await traceOf(XML, { pageSize });
  const listing = new Listing(new ValidatedTrace(trace, ['t', 'x'].map(problemAt)), view);
  await listing.extend(new Pace());
  const entries = await listing.slice(0, Infinity);
  assert.equal(entries.length, listing.eventCount);
  return entries
    .map(({ event, standing }) => event.event + (standing === 'stop' ? '!' : ''))
    .join(' ');
}

describe('validity problems among the events', () => {
  for (const pageSize of [1, 2, 100]) {
    it(`come before what they are about, and stop nothing (pages of ${pageSize})`, async () => {
      assert.match(
        await rowsOf(SAX2_VIEW, pageSize),
        /^startDocument startElement error startElement endElement error characters startElement fatalError! /,
      );
      assert.match(
        await rowsOf({ api: 'pull', namespaces: true, tokens: false }, pageSize),
        /^START_DOCUMENT START_TAG error START_TAG END_TAG error TEXT START_TAG \w+! /,
      );
    });
  }
});
