import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import {
  DefaultHandler,
  DomBuilder,
  PullParser,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
  XMLReader,
} from '../../src/parser';
import { callsOf, recordingReader } from '../support/parse';

const feature = (name) => `http://xml.org/sax/features/${name}`;

function firstTag(document, features, read) {
  let result;
  const reader = new XMLReader().setHandler({
    startElement: (...args) => (result ??= read(...args)),
  });
  for (const [name, value] of Object.entries(features)) reader.setFeature(feature(name), value);
  reader.parse(document);
  return result;
}

describe('XMLReader', () => {
  it('finds attributes by index, by qName and by namespace', () => {
    const document = '<!DOCTYPE a [<!ATTLIST a n ID "x">]><a xmlns:p="urn:p" p:k="1"/>';
    const read = (_uri, _local, _qName, list) => [
      [
        list.getLength(),
        list.getValue(0),
        list.getValue('p:k'),
        list.getValue('urn:p', 'k'),
        list.getValue('k'),
      ],
      [
        list.getIndex('n'),
        list.getType('n'),
        list.isSpecified('n'),
        list.getURI(0),
        list.getLocalName(0),
        list.getQName(2),
      ],
    ];
    assert.deepEqual(firstTag(document, {}, read), [
      [2, '1', '1', '1', null],
      [1, 'ID', false, 'urn:p', 'k', null],
    ]);
  });

  it('honours the two namespace features', () => {
    const names = (features) =>
      firstTag('<p:a xmlns:p="urn:p"/>', features, (uri, localName, qName, list) => [
        uri,
        localName,
        qName,
        list.getLength(),
      ]);
    assert.deepEqual(names({}), ['urn:p', 'a', 'p:a', 0]);
    assert.deepEqual(names({ 'namespace-prefixes': true }), ['urn:p', 'a', 'p:a', 1]);
    assert.deepEqual(names({ namespaces: false }), ['', '', 'p:a', 1]);
  });

  it('refuses what it does not know or cannot do', () => {
    const reader = new XMLReader();
    assert.throws(() => reader.setFeature('urn:nothing', true), SAXNotRecognizedException);
    assert.throws(() => reader.getProperty('urn:nothing'), SAXNotRecognizedException);
    const property = 'http://xml.org/sax/properties/lexical-handler';
    assert.throws(() => reader.setProperty(property, 'text'), SAXNotSupportedException);
  });

  it('takes lexical and declaration handlers as properties', () => {
    const seen = [];
    const reader = new XMLReader();
    reader.setProperty('http://xml.org/sax/properties/lexical-handler', {
      comment: (text) => seen.push(text),
    });
    reader.setProperty('http://xml.org/sax/properties/declaration-handler', {
      elementDecl: (_name, model) => seen.push(model),
    });
    reader.setDTDHandler({ notationDecl: (name) => seen.push(name) });
    reader.parse(
      '<!DOCTYPE a [<!ELEMENT a ( b | c )+><!NOTATION png SYSTEM "p">]><a><!--hi--></a>',
    );
    assert.deepEqual(seen, ['(b|c)+', 'png', 'hi']);
  });

  it('asks the resolver only when the feature is on', () => {
    const text = (on) => {
      const builder = new DomBuilder();
      const reader = new XMLReader().setHandler(builder);
      reader.setEntityResolver({
        resolveEntity: (_publicId, systemId) => ({ content: `from ${systemId}` }),
      });
      reader.setFeature(feature('external-general-entities'), on);
      reader.parse('<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>');
      return builder.document.textContent;
    };
    assert.deepEqual([text(false), text(true)], ['', 'from e.txt']);
  });

  it('stops at the first fault, and says where', () => {
    const reader = new XMLReader().setHandler(new DefaultHandler());
    assert.throws(
      () => reader.parse('<a>\n & </a>', { systemId: 'a.xml', publicId: 'A' }),
      (error) =>
        error instanceof SAXParseException &&
        [
          error.getLineNumber(),
          error.getColumnNumber(),
          error.getSystemId(),
          error.getPublicId(),
        ].join() === '2,2,a.xml,A',
    );
  });

  it('stops when a handler throws, lets go of the stream, and can be used again', async () => {
    const seen = [];
    const reader = new XMLReader().setHandler({
      startElement(_uri, name) {
        if (seen.push(name) === 2) throw new RangeError('enough');
      },
    });
    const stream = Readable.from(['<a><b/>', '<c/></a>']);
    await assert.rejects(reader.parse(stream), RangeError);
    reader.parse('<d/>');
    assert.deepEqual([seen, stream.destroyed], [['a', 'b', 'd'], true]);
  });

  it('reports a subtree of a pull parser as a document', () => {
    const parser = new PullParser('<a xmlns="urn:a"><b>x</b><c/></a>');
    parser.nextTag();
    parser.nextTag();
    const { reader, calls } = recordingReader();
    reader.parseSubTree(parser);
    const withoutRanges = (list) => list.map(({ name, args }) => [name, args]);
    assert.deepEqual(withoutRanges(calls), withoutRanges(callsOf('<b xmlns="urn:a">x</b>')));
    assert.deepEqual([parser.nextTag(), parser.getName()], ['START_TAG', 'c']);
  });
});

describe('DomBuilder', () => {
  function build(document) {
    const builder = new DomBuilder();
    new XMLReader().setHandler(builder).parse(document);
    return builder.document;
  }

  it('builds nodes that know their source', () => {
    const text = '<a id="1">x&amp;<![CDATA[y]]><!--c--><?p d?><b><b>z</b></b></a>';
    const root = build(text).documentElement;
    assert.deepEqual(
      root.childNodes.map(({ kind, range }) => [
        kind,
        text.slice(range.start.offset, range.end.offset),
      ]),
      [
        ['text', 'x&amp;<![CDATA[y]]>'],
        ['comment', '<!--c-->'],
        ['instruction', '<?p d?>'],
        ['element', '<b><b>z</b></b>'],
      ],
    );
    assert.deepEqual(
      [root.textContent, root.getAttribute('id'), root.getAttribute('no')],
      ['x&yz', '1', null],
    );
    assert.deepEqual([root.children.length, root.getElementsByTagName('b').length], [1, 2]);
  });

  it('takes any depth', () => {
    assert.equal(build(`${'<a>'.repeat(10_000)}deep${'</a>'.repeat(10_000)}`).textContent, 'deep');
  });
});

describe('SAXParseException', () => {
  it('gives only the range and the message of the related place', () =>
    assert.throws(
      () => new XMLReader().parse('<title>x</titel>'),
      ({ related }) => {
        assert.deepEqual(Object.keys(related), ['start', 'end', 'message']);
        return related.message === 'The start tag is here';
      },
    ));
});
