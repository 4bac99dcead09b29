// Documents on which a parser, left to itself, gives a generated handler other rows than `records` has.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';

const list = (text, attribute = text) => `<l><p a="${attribute}"><t>${text}</t></p><p/></l>`;

const labelled = (label, text, encoding = label) =>
  iconv.encode(`<?xml version="1.0" encoding="${label}"?>${list(text)}`, encoding);

/** All of one shape, so that the handler of one reads the others. */
const PLAIN_KIND = {
  'chunk-ends': list('é語😀\r\n'.repeat(80_000), 'a'),
  'escaped-html': list('&lt;b&gt;x&lt;/b&gt;'.repeat(30_000), 'a'),
  deep: list('x').replace('<p/>', `<p/>${'<d>'.repeat(150)}${'</d>'.repeat(150)}`),
  'utf-8-mark': `\ufeff${list('é')}`,
  'utf-16': iconv.encode(`\ufeff${list('é😀')}`, 'utf-16le'),
  'utf-16-unmarked': labelled('UTF-16', 'é😀', 'utf-16be'),
  latin1: labelled('ISO-8859-1', 'é\x93'),
  latin5: labelled('ISO-8859-9', 'ğ\x93'),
  'windows-1252': labelled('windows-1252', '€“é”'),
  'gbk-as-gb2312': labelled('gb2312', '朱镕基·喆', 'gbk'),
  'windows-as-shift-jis': labelled('Shift_JIS', '①髙～', 'cp932'),
  'euc-jp': labelled('EUC-JP', '１～２－①'),
  'euc-kr': labelled('EUC-KR', '한국'),
  big5: labelled('Big5', '臺灣碁'),
};

const SIDE_FILES = {
  'side.dtd':
    '<!ENTITY uuml "&#252;"><!ATTLIST p kind CDATA "plain" a NMTOKENS #IMPLIED><!ENTITY part SYSTEM "part.ent">',
  'part.ent': '<p a="x"><t>from a file</t></p>',
};

/** The content of a field, and its value. */
export const WORDS = {
  'Main St 1<br/>Oslo': 'Main St 1 Oslo',
  '<first>Ann</first><last>Lee</last>': 'Ann Lee',
  '<code>ab</code><name>pen</name>': 'ab pen',
  'two <code>List</code>s': 'two Lists',
  'Ann<last>Lee</last>': 'Ann Lee',
  '<first>Åse</first>Øst': 'Åse Øst',
  '12<count>34</count>': '12 34',
  'one<lb/>two': 'one two',
  'intro<P>one</P><h:p xmlns:h="urn:h">two</h:p>end': 'intro one two end',
  '<ul><li>a.</li><li>(b)</li></ul>': 'a. (b)',
  'a<b><br/>c</b>': 'a c',
  '😀<br/>𝐀<x>𝐁𝐜</x>': '😀 𝐀 𝐁𝐜',
  'a <br/>b<br/>\nc<br/>\u00a0d<br/>': 'a b\nc\u00a0d',
  '$1<span>99</span>': '$199',
  '<span>1</span><span>,250</span>': '1,250',
  '<whole>1</whole><part>,250</part>': '1,250',
  'Java<span>Script</span> <a>doc</a><font>s</font>': 'JavaScript docs',
  '<w:r xmlns:w="urn:w"><w:t>Hel</w:t></w:r><w:r xmlns:w="urn:w"><w:rPr><w:b/></w:rPr><w:t>lo</w:t></w:r>':
    'Hello',
  '(<link><code>x</code></link>)': '(x)',
  '<name>Smith</name><x id="1"/>,': 'Smith,',
  'un<link><code>do</code></link>ne': 'undone',
  '<n><first>ann</first></n><n><last>lee</last></n>': 'ann lee',
  'one<gap/>two': 'one two',
  '<x>end.</x><br/><x>(next)</x>': 'end. (next)',
  'H<sub>2</sub>O': 'H2O',
  'H<low>2</low>O': 'H2O',
  'x<sub>i</sub><sup>2</sup>': 'xi2',
  'Mc<b><i>Donald</i></b>': 'McDonald',
  'un<stress>believ</stress>able<wbr/>ness': 'unbelievableness',
  '(<a>Link</a>), O’<name>Brien</name>': '(Link), O’Brien',
  'a<!--c-->b<![CDATA[c]]><x>D<![CDATA[e]]></x>': 'abc De',
};

const words = Object.keys(WORDS)
  .map((content) => `<t>${content}</t>`)
  .join('');

/** Each needs a handler of its own. */
const CASES = {
  words: { content: `<r><c>${words}</c><c>a<t/>b</c></r>`, flags: ['--path', '/r/c'] },
  'plain-words': {
    content: `<r><c>${words}</c><c/></r>`,
    flags: ['--path', '/r/c', '--no-namespaces'],
  },
  'no-text': {
    content: '<r><c k="1"/><c k="2"/></r>',
  },
  flags: { content: '<r><c><unused/><late/></c><c><unused/></c></r>' },
  nested: {
    content:
      '<r><o><l k="1"><n><s>a</s><s u="x">b</s></n><n/></l><l/><l><n><s>c</s><f/></n></l></o><o/></r>',
    flags: ['--path', '/r/o'],
  },
  'many-entities': {
    content: `<!DOCTYPE l [<!ENTITY n "noun">]>${list('&n; '.repeat(70_000), '&n;')}`,
  },
  'external-dtd': {
    content: `<!DOCTYPE l SYSTEM "side.dtd">${list('J&uuml;rgen', ' &uuml;  b ')}`,
    flags: ['--external'],
  },
  'external-entity': {
    content: '<!DOCTYPE l SYSTEM "side.dtd"><l>&part;<p/></l>',
    flags: ['--external'],
    only: 'java-sax',
  },
  'given-encoding': {
    content: labelled('ISO-8859-1', 'Москва', 'windows-1251'),
    flags: ['--encoding', 'windows-1251'],
  },
};

/** Of the plain shape too. Each has the reason that a handler in that language must stop with. */
const UNREADABLE = {
  'bad-byte': {
    content: Buffer.from(list('caf\xe9'), 'latin1'),
    java: /cannot read some of these bytes as UTF-8/,
    typescript: /not valid for encoding utf-8/,
  },
  unread: {
    content: `<!DOCTYPE l SYSTEM "side.dtd">${list('J&uuml;rgen', 'a')}`,
    java: /&uuml; needs a DTD|unresolved: &uuml;/,
    typescript: /entity/i,
  },
  'windows-as-euc-kr': {
    content: labelled('EUC-KR', '갂', 'cp949'),
    typescript: /Node.js lacks some of these EUC-KR characters/,
  },
};

/** Writes them all into `folder`. The handler for `plain` is to read `plainKind`, and to stop at `unreadable`. */
export function writeHandlerCases(folder) {
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const writeAll = (table) =>
    Object.entries(table).map(([name, { content, ...rest }]) => ({
      file: write(`${name}.xml`, content),
      flags: [],
      ...rest,
    }));
  for (const [name, content] of Object.entries(SIDE_FILES)) write(name, content);
  return {
    plain: write('plain.xml', list('x')),
    plainKind: Object.entries(PLAIN_KIND).map(([name, content]) => write(`${name}.xml`, content)),
    cases: writeAll(CASES),
    unreadable: writeAll(UNREADABLE),
  };
}
