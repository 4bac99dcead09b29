import assert from 'node:assert/strict';
import { withEdits } from '../../../src/diagnose/fixes/fix';
import { Fixes } from '../../../src/diagnose/fixes/fixes';
import { problemsOf, sourceOf } from '../../support/parse';

/** `{broken|meant}` marks each slip. */
const versionsOf = (marked: string) =>
  ['$1', '$2'].map((side) => marked.replace(/\{([^|]*)\|([^}]*)\}/g, side));

async function offersFor(marked: string) {
  const [broken, meant] = versionsOf(marked);
  const fixes = await new Fixes(sourceOf(broken)).for((await problemsOf(broken))[0]);
  const results = fixes.map(({ edits }) => withEdits(broken, edits));
  return { meant, results, isSafe: fixes.some(({ safe }) => safe) };
}

const root = (...lines: string[]) => `<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>`;
const item = (n: number) => ['<item>', `  <a>${n}</a>`, `  <b>${n}</b>`, '</item>'];
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const CDATA_WITHOUT_END = root('<d>a</d>', '<d><![CDATA[b]]>{|</d>}', '<e/>');
const LOST_START = root(...item(1), '{|<item>\n  }  <a>2</a>', '  <b>2</b>', '</item>');
const PASTED_START = root(
  '<plugins>',
  '  <plugin>1</plugin>',
  '{<plugins>\n  |}  <plugin>2</plugin>',
  '</plugins>',
);

const FIRST_BUT_NOT_SAFE = {
  'an end tag after the only child': root('<td>1</td>', '<td><b>2</b>{|</td>}', '<td>3</td>'),
  'an end tag, if the parent never holds the child': root(
    ...[1, 2, 3].flatMap(item),
    '<em>0</em>',
    '<p>0</p>',
    '<item>',
    '  <p><em>4</em>{|</p>}',
    '</item>',
  ),
  'the removal of a start tag that the parent never holds': root('<a/>', '{<r2>|}<a/>', '<a/>'),
  'an end tag after a child of several lines': root(
    '<s><item/></s>',
    '<p>',
    '  <s><item>',
    '    <a/>',
    '  </item>{|</s>}',
    '</p>',
  ),
  'an end tag after a CDATA section': CDATA_WITHOUT_END,
  'an end tag after a CDATA section, without indentation':
    '<r><i><d>a</d></i><i><d><![CDATA[b]]>{|</d>}</i></r>',

  'the end tag, if its name is part of another': '<metadata><date>1</{data|date}></metadata>',
  'the end tag, if its name is a word of another': '<meta-data><date>1</{data|date}></meta-data>',
  'the end tag, if its name is in prose': '<r><p>from me</p><form>x</{from|form}></r>',
  'the end tag, if it names a sibling': root('<key>k</key>', '<value>v</{key|value}>'),
  'the end tag, if it names a numbered sibling': root('<tel1>1</tel1>', '<tel2>2</{tel1|tel2}>'),
  'the end tag, if it names the parent': root('<goals>', '  <goal>g</{goals|goal}>', '</goals>'),
  'the end tag, if it names the parent and is one slip away': root(
    '<data>',
    '  <date>1</{data|date}>',
    '</data>',
  ),
  'the end tag, if siblings with its name have the same attributes': root(
    '<select id="1">a</select>',
    '<select id="2">b</select>',
    '<update id="3">c</{select|update}>',
  ),
  'the start tag, if its case is the rarer one': root(
    '<a/>',
    '<B1/>',
    '<Ab/>',
    '<c/>',
    '<d/>',
    '<{Name|name}>1</name>',
  ),
  'the start tag, if its name belongs elsewhere': root(
    ...item(1),
    '<{a|item}>',
    ...item(2).slice(1),
  ),
  'the start tag, if the children are those of the other name': root(
    '<note>n</note>',
    ...item(1),
    '<{note|item}>',
    ...item(2).slice(1),
  ),

  'the declaration of xsi beside xsd': `<r{| ${XSI}} xmlns:xsd="u:d"><a xsi:nil="true"/></r>`,
  'a well-known prefix respelled to a standard name': `<r ${XSI}><a {xs|xsi}:nil="true"/></r>`,

  'the removal of a start tag pasted into its list': PASTED_START,
  'the removal of a start tag pasted into its record': root(
    ...item(1),
    '<item>',
    '  <a>2</a>',
    '{<item>\n  |}  <b>2</b>',
    '</item>',
  ),

  'a lost start tag': LOST_START,
  'a lost start tag, with CRLF': LOST_START.replaceAll('\n', '\r\n'),
  'a lost start tag, among tabs': LOST_START.replace('    <b>2', '\t\t<b>2'),
  'a lost start tag of a first child': root('{|<item>\n  }  <a>1</a>', '</item>', ...item(2)),
  'a lost start tag on the line that it left': root(...item(1), '{|<item>}', ...item(2).slice(1)),
  'a lost start tag, without indentation':
    '<r><t/><i><a>1</a><b/></i>{|<i>}<a>2</a><b/></i><i><a>3</a></i></r>',
};

const SAFE = {
  'a stray start tag before a usual child': root('<a>1</a>', '<b>1</b>', '{<a>|}<b>2</b>'),
  'a garbled name that is used in another parent': root(
    '<p><title>1</title></p>',
    '<q><{tilte|title}>2</title></q>',
  ),
  'a garbled prefix with a digit': '<r xmlns:ns1="u:1"><a ns1:id="1"/><a {sn1|ns1}:id="2"/></r>',
  'a well-known prefix where the respelled name is in use':
    '<r xmlns:xsd="u:d"><xsd:element/><{xsl|xsd}:element/></r>',
  'a missing end tag between two records': root(
    ...item(1).slice(0, -1),
    '{|</item>\n  }<item>',
    ...item(2).slice(1),
  ),
};

describe('offers for tags', () => {
  for (const [what, marked] of Object.entries(FIRST_BUT_NOT_SAFE))
    it(`start with ${what}`, async () => {
      const { meant, results, isSafe } = await offersFor(marked);
      assert.deepEqual({ first: results[0], isSafe }, { first: meant, isSafe: false });
    });

  for (const [what, marked] of Object.entries(SAFE))
    it(`are safe for ${what}`, async () => {
      const { meant, results, isSafe } = await offersFor(marked);
      assert.deepEqual({ first: results[0], isSafe }, { first: meant, isSafe: true });
    });

  it('move neither a CDATA section nor children to the parent', async () => {
    for (const marked of [CDATA_WITHOUT_END, LOST_START]) {
      const { meant, results } = await offersFor(marked);
      assert.deepEqual(results, [meant]);
    }
  });

  it('include the end tag where a start tag may be pasted', async () => {
    const { results } = await offersFor(PASTED_START);
    const list = (n: number) => ['<plugins>', `  <plugin>${n}</plugin>`, '</plugins>'];
    assert.equal(results[1], root(...list(1), ...list(2)));
  });

  it('are not safe where spaces follow children indented with tabs', async () => {
    const broken = '<r>\n\t<p>\n\t\t<a>1</a>\n    <b>2</b>\n\t<q/>\n</r>';
    assert.equal((await offersFor(broken)).isSafe, false);
  });

  it('never change the number of a prefix', async () => {
    for (const prefix of ['ns2', 'ns', 'ns11']) {
      const broken = `<r xmlns:ns1="u:1"><a ns1:id="1"/><a ${prefix}:id="2"/></r>`;
      assert.deepEqual((await offersFor(broken)).results, []);
    }
  });

  it('declare xsl, and do not take it for xml', async () => {
    const { meant, results } = await offersFor(
      '<r{| xmlns:xsl="http://www.w3.org/1999/XSL/Transform"}><xsl:if/></r>',
    );
    assert.deepEqual(results, [meant]);
  });
});
