import assert from 'node:assert/strict';
import { EchoHandler, XMLReader } from '../../src/parser';
import { pass } from '../../src/trace/pass';
import { linesOf, sourceOf } from '../support/parse';

function echoed(document) {
  let text = '';
  new XMLReader().setHandler(new EchoHandler((part) => (text += part))).parse(document);
  return text;
}

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n';
const BODY = '<a k="x&ouml;&amp;ouml;">J&uuml;rgen</a>';
const DOCUMENT = `<!DOCTYPE a SYSTEM "a.dtd">\n${BODY}\n`;

describe('an entity that was not read', () => {
  it('stays out of the SAX2 events', async () =>
    assert.deepEqual((await linesOf(DOCUMENT)).slice(2, -1), [
      'startElement a k="x&ouml;"',
      'characters "J"',
      'skippedEntity uuml',
      'characters "rgen"',
    ]));

  it('reaches a listener that asks as text, also through entities and defaults', async () => {
    const subset = '<!ENTITY in "(&ndash;)"><!ATTLIST a d NMTOKENS " &dflt;  z ">';
    const [heard, unread] = [[], []];
    const handler = {
      startElement: (_uri, _local, _name, list) =>
        heard.push(...[...list].map(({ value }) => value)),
      characters: (text) => heard.push(text),
    };
    const source = sourceOf(`<!DOCTYPE a SYSTEM "a.dtd" [${subset}]><a k="5&in;">J&uuml;</a>`);
    for await (const _ of pass(source, {}, { handler, onUnread: (each) => unread.push(each) }));
    assert.deepEqual(heard, ['5(&ndash;)', '&dflt; z', 'J', '&uuml;']);
    assert.deepEqual(unread, ['&ndash;', '&dflt;', '&uuml;']);
  });

  it('is echoed as a reference, in text and in values', () =>
    assert.equal(echoed(DOCUMENT), HEAD + DOCUMENT));

  it('takes no later declaration out of the echo', () => {
    const document = `<!DOCTYPE a [<!ENTITY % p SYSTEM "p.ent"> %p; <!ENTITY e 'x'><!ATTLIST a b CDATA '1'>]>\n<a>&e;</a>\n`;
    assert.equal(echoed(document), HEAD + document);
  });
});

describe('the echo', () => {
  for (const claim of ['yes', 'no']) {
    it(`keeps standalone="${claim}"`, () => {
      const document = `<?xml version="1.0" encoding="UTF-8" standalone="${claim}"?>\n<a/>\n`;
      assert.equal(echoed(document), document);
    });
  }
});
