import assert from 'node:assert/strict';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { eventsOf, faultsOf, linesOf } from '../support/parse';

/** Each is a well-formed document and what lies between its root's start and end. */
const CONTENT = {
  'text breaks at references and CDATA boundaries': [
    '<r>a&amp;b<![CDATA[<c>]]>d</r>',
    [
      'characters "a"',
      'characters "&"',
      'characters "b"',
      'startCDATA',
      'characters "<c>"',
      'endCDATA',
      'characters "d"',
    ],
  ],
  'line ends become line feeds, but a reference stays': [
    '<r>1\r\n2\r3&#13;</r>',
    ['characters "1\\n2\\n3"', 'characters "\\r"'],
  ],
  'a reference is decoded only once': ['<r>&amp;lt;</r>', ['characters "&"', 'characters "lt;"']],
  'a reference can lie above U+FFFF': ['<r>&#x1D11E;</r>', ['characters "𝄞"']],
  'white space in a value becomes spaces': [
    '<r><e v="1\t2\r\n3&#9;4"/></r>',
    ['startElement e v="1 2 3\\t4"', 'endElement e'],
  ],
  'a value may hold ">"': [
    '<r><when a="x>1"/></r>',
    ['startElement when a="x>1"', 'endElement when'],
  ],
  'a DTD comment may hold quotes and brackets': [
    '<!DOCTYPE r [<!-- it\'s "]>" -->]><r>ok</r>',
    ['characters "ok"'],
  ],
  'an entity may hold markup': [
    '<!DOCTYPE r [<!ENTITY logo "<i>X</i>">]><r>&logo;</r>',
    ['startEntity logo', 'startElement i', 'characters "X"', 'endElement i', 'endEntity logo'],
  ],
  'a default fills in only a missing attribute': [
    '<!DOCTYPE r [<!ATTLIST e xml:space CDATA "default">]><r><e xml:space="preserve"/><e/></r>',
    [
      'startElement e xml:space="preserve"',
      'endElement e',
      'startElement e xml:space="default"',
      'endElement e',
    ],
  ],
  'a token list loses its extra spaces': [
    '<!DOCTYPE r [<!ATTLIST e t NMTOKENS #IMPLIED>]><r><e t=" a  b "/></r>',
    ['startElement e t="a b"', 'endElement e'],
  ],
  'an entity that an unread DTD may declare is skipped': [
    '<!DOCTYPE r SYSTEM "far.dtd"><r>&owner;</r>',
    ['skippedEntity owner'],
  ],
  'white space in element content is ignorable': [
    '<!DOCTYPE r [<!ELEMENT r (e)*>]><r> </r>',
    ['ignorableWhitespace " "'],
  ],
  'a parameter entity can declare a general one': [
    `<!DOCTYPE r [<!ENTITY % d "<!ENTITY g 'hi'>">%d;]><r>&g;</r>`,
    ['startEntity g', 'characters "hi"', 'endEntity g'],
  ],
  'XML 1.1 has more line ends and references': [
    '<?xml version="1.1"?><r>a\x85b&#1;</r>',
    ['characters "a\\nb"', 'characters "\\u0001"'],
  ],
  'namespaces are mapped around their element': [
    '<r><n:e xmlns:n="urn:n"/></r>',
    [
      'startPrefixMapping xmlns:n "urn:n"',
      'startElement n:e',
      'endElement n:e',
      'endPrefixMapping xmlns:n',
    ],
  ],
};

describe('content', () => {
  for (const [title, [document, expected]] of Object.entries(CONTENT)) {
    it(title, async () => {
      const lines = await linesOf(document);
      assert.deepEqual(await faultsOf(document), []);
      assert.deepEqual(lines.slice(lines.indexOf('startElement r') + 1, -1), expected);
    });
  }

  it('gives an event from an entity the range of the reference', async () => {
    const document = '<!DOCTYPE r [<!ENTITY e "<i/>">]><r>&e;</r>';
    const { start, end } = (await eventsOf(document)).find(({ args }) => args.qName === 'i');
    assert.equal(document.slice(start.offset, end.offset), '&e;');
  });

  it('reads an external subset, with conditional sections, only through a resolver', async () => {
    const document = '<!DOCTYPE r SYSTEM "r.dtd"><r>&who;</r>';
    const content = '<![IGNORE[<!ENTITY who "no">]]><![INCLUDE[<!ENTITY who "yes">]]>';
    assert.ok(
      (await linesOf(document, SAX2_VIEW, { resolveEntity: () => ({ content }) })).includes(
        'characters "yes"',
      ),
    );
    assert.ok((await linesOf(document)).includes('skippedEntity who'));
  });

  it('streams a very long text in pieces', async () => {
    const texts = (await eventsOf(`<r>${'x'.repeat(200_000)}</r>`)).filter(
      ({ kind }) => kind === 'text',
    );
    assert.deepEqual(
      texts.map(({ args }) => args.text.length),
      [65_536, 65_536, 65_536, 3392],
    );
  });
});
