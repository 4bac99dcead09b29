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

/** Each needs a handler of its own. */
const CASES = {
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
