import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ByteWriter } from '../../src/io/byte-writer';
import { pass } from '../../src/trace/pass';
import { EVENT_FORMATS } from '../../src/trace/views/format';
import { printerFor } from '../../src/trace/views/printers';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { wellFormed } from '../support/documents';
import { eventsOf, sourceOf } from '../support/parse';

const decode = (bytes) => Buffer.from(bytes).toString();

async function assertSame(document, namespaces = true) {
  const view = { ...SAX2_VIEW, namespaces };
  const events = await eventsOf(document, view);
  for (const format of ['text', 'jsonl']) {
    const printer = printerFor(format, namespaces);
    const onEvents = (batch) => batch.forEach((event) => printer.event(event));
    for await (const _ of pass(sourceOf(document), {}, { view, onEvents, takes: printer.token }));
    const lines = events.map((event, i) => EVENT_FORMATS[format].line(event, i + 1));
    assert.equal(decode(printer.out.take()), lines.join(''));
  }
}

describe('the printers give the bytes of the formats', () => {
  it('for any document, whole or with a piece cut out', () =>
    fc.assert(
      fc.asyncProperty(
        wellFormed,
        fc.nat(),
        fc.nat(3),
        fc.boolean(),
        (document, at, lost, namespaces) => {
          const cut = at % document.length;
          return assertSame(document.slice(0, cut) + document.slice(cut + lost), namespaces);
        },
      ),
      { seed: 17, numRuns: 400 },
    ));

  it('for every character by itself', () => {
    const codes = Array.from({ length: 0xffde }, (_, i) => i + 0x20).filter(
      (code) => code >> 11 !== 0x1b,
    );
    const texts = codes.map((code) => String.fromCharCode(code).replace(/[<&]/, '\t'));
    return assertSame(`<a>${texts.join('<b/>')}</a>`);
  });

  it('at any depth, and for a name whose namespace and type change', () =>
    assertSame(
      `<!DOCTYPE a [<!ATTLIST b i ID #IMPLIED><!ELEMENT c (b)>]>${'<a>'.repeat(50)}<b i="1"/><c i="2" xmlns="u"> <b/></c>${'</a>'.repeat(50)}`,
    ));

  it('for numbers of any length', () => {
    const numbers = [0, 9, 10, 999, 1000, 9999, 10_000, 10_001, 1e8, 2 ** 40 + 7];
    const out = new ByteWriter();
    for (const number of numbers) out.number(number);
    assert.equal(decode(out.take()), numbers.join(''));
  });
});
