import assert from 'node:assert/strict';
import { PullParser, XmlPullParserException } from '../../src/parser';

function at(document, tags) {
  const parser = new PullParser(document);
  for (let i = 0; i < tags; i++) parser.nextTag();
  return parser;
}

function all(document, method) {
  const parser = new PullParser(document);
  const seen = [];
  while (parser[method]() !== PullParser.END_DOCUMENT) {
    seen.push(
      [parser.getEventType(), parser.getDepth(), parser.getName() ?? parser.getText()].join(' '),
    );
  }
  return seen;
}

describe('PullParser', () => {
  const mixed = '<!DOCTYPE a> <a>x&amp;<!--c--><![CDATA[y]]><?p d?><b/></a>';

  it('joins text with next()', () => {
    assert.deepEqual(all(mixed, 'next'), [
      'START_TAG 1 a',
      'TEXT 1 x&y',
      'START_TAG 2 b',
      'END_TAG 2 b',
      'END_TAG 1 a',
    ]);
  });

  it('gives every piece with nextToken()', () => {
    // prettier-ignore
    assert.deepEqual(all(mixed, 'nextToken'), [
      'DOCDECL 0  a', 'IGNORABLE_WHITESPACE 0  ', 'START_TAG 1 a', 'TEXT 1 x', 'ENTITY_REF 1 amp', 'COMMENT 1 c',
      'CDSECT 1 y', 'PROCESSING_INSTRUCTION 1 p d', 'START_TAG 2 b', 'END_TAG 2 b', 'END_TAG 1 a',
    ]);
  });

  it('reads an element with nextText(), unless it has a child', () => {
    const parser = at('<a> <b>1&lt;2</b> <c/> <d>x<e/></d></a>', 2);
    assert.equal(parser.nextText(), '1<2');
    parser.require(PullParser.END_TAG, '', 'b');
    parser.nextTag();
    assert.deepEqual([parser.isEmptyElementTag(), parser.nextText()], [true, '']);
    parser.nextTag();
    assert.throws(() => parser.nextText(), { code: 'unexpected-event' });
  });

  it('refuses text in nextTag(), and the wrong event in require()', () => {
    assert.throws(() => at('<a>text</a>', 2), XmlPullParserException);
    assert.throws(
      () => at('<a/>', 1).require('START_TAG', null, 'b'),
      /Expected START_TAG b, but found START_TAG a at 1:1/,
    );
  });

  it('skips a subtree', () => {
    const parser = at('<a><b><b/>x</b><c/></a>', 2);
    assert.deepEqual(
      [parser.skipSubTree(), parser.getDepth(), parser.nextTag(), parser.getName()],
      ['END_TAG', 2, 'START_TAG', 'c'],
    );
  });

  it('knows namespaces and attributes, with their ranges', () => {
    const document = '<p:a xmlns:p="urn:p" xmlns="urn:d"\n p:k="1&amp;2" m="3"/>';
    const parser = at(document, 1);
    assert.deepEqual(
      [parser.getName(), parser.getPrefix(), parser.getNamespace(), parser.getNamespace(null)],
      ['a', 'p', 'urn:p', 'urn:d'],
    );
    assert.deepEqual(
      [parser.getNamespaceCount(1), parser.getNamespacePrefix(1), parser.getNamespaceUri(0)],
      [2, null, 'urn:p'],
    );
    assert.deepEqual(
      [parser.getAttributeCount(), parser.getAttributePrefix(0), parser.getAttributeName(0)],
      [2, 'p', 'k'],
    );
    assert.deepEqual(
      [
        parser.getAttributeValue('urn:p', 'k'),
        parser.getAttributeValue(null, 'm'),
        parser.getAttributeValue('', 'k'),
      ],
      ['1&2', '3', null],
    );
    const slices = Object.values(parser.getAttributeRanges(0)).map(({ start, end }) =>
      document.slice(start.offset, end.offset),
    );
    assert.deepEqual(slices, ['p:k', '1&amp;2']);
    assert.deepEqual([parser.getLineNumber(), parser.getColumnNumber()], [2, 23]);
  });

  it('asks for input, and goes on where it stopped', () => {
    const parser = new PullParser();
    parser.write('<a>on');
    assert.deepEqual([parser.next(), parser.next()], ['START_TAG', 'NEED_INPUT']);
    parser.write('e</a>');
    assert.deepEqual(
      [parser.next(), parser.getText(), parser.isWhitespace()],
      ['TEXT', 'one', false],
    );
  });

  it('throws at a fault, with its place', () => {
    assert.throws(
      () => all('<a>\n</b>', 'next'),
      (error) =>
        error instanceof XmlPullParserException &&
        error.code === 'mismatched-tag' &&
        error.getLineNumber() === 2,
    );
  });

  it('gives as TEXT what nextToken() had gathered before an error', () => {
    const parser = new PullParser('<a><![CDATA[cut');
    parser.next();
    assert.throws(() => parser.nextToken(), { code: 'unclosed-cdata' });
    assert.deepEqual([parser.next(), parser.getText(), parser.next()], ['TEXT', 'cut', 'END_TAG']);
  });

  it('forgets a skipSubTree() or nextText() that threw, once it has moved on', () => {
    const parser = new PullParser('<r><a>& <b><c/></b><d/></a><e>x& </e><f/></r>');
    const moveTo = (name) => {
      while (parser.next() !== 'START_TAG' || parser.getName() !== name);
    };
    moveTo('a');
    assert.throws(() => parser.skipSubTree(), { code: 'bare-ampersand' });
    moveTo('b');
    parser.skipSubTree();
    assert.equal(parser.getPositionDescription(), 'END_TAG b at 1:16');
    moveTo('e');
    assert.throws(() => parser.nextText(), { code: 'bare-ampersand' });
    parser.next();
    assert.throws(() => parser.nextText(), { code: 'unexpected-event' });
  });
});
