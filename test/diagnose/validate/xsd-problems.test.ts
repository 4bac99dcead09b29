import assert from 'node:assert/strict';
import { ORIGIN, positionAfter } from '../../../src/parser/text';
import { schema, xsdProblems } from '../../support/xsd';

const restricted = (base, facets) =>
  `<xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`;
const optional = (name, content, more = '') =>
  `<xs:element name="${name}" minOccurs="0" maxOccurs="unbounded" ${more}>${content}</xs:element>`;
const COLOURS = restricted(
  'token',
  '<xs:enumeration value="green"/><xs:enumeration value="R&amp;D blue"/>',
);
const MANY = 'abcdefghijkl'.split('').map((letter) => `<xs:element name="${letter.repeat(5)}"/>`);

const SHOP = schema(
  `<xs:element name="shop"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
    ${optional(
      'item',
      `<xs:complexType>
        <xs:sequence><xs:element name="title" type="xs:string"/><xs:element name="price" type="xs:decimal" minOccurs="0"/></xs:sequence>
        <xs:attribute name="code" use="required" type="xs:int"/><xs:attribute name="colour">${COLOURS}</xs:attribute>
      </xs:complexType>`,
    )}
    ${optional(
      'mark',
      `<xs:complexType>
        <xs:attribute name="id">${restricted('ID', '')}</xs:attribute><xs:attribute name="to" type="xs:IDREFS"/>
        <xs:attribute name="on" type="xs:date"/><xs:attribute name="item" type="xs:int"/>
        <xs:attribute name="unit" fixed="metre"/><xs:attribute name="own" form="qualified"/>
      </xs:complexType>`,
    )}
    ${optional('day', '', 'type="xs:dateTime" nillable="true"')}
    ${optional('size', restricted('int', '<xs:maxInclusive value="9"/><xs:pattern value="\\d"/>'))}
    ${optional('sign', restricted('string', '<xs:pattern value="[\\P{L}x]+"/>'))}
    ${optional('many', `<xs:complexType><xs:choice>${MANY.join('')}</xs:choice></xs:complexType>`)}
  </xs:choice></xs:complexType>
  <xs:key name="codes"><xs:selector xpath="s:item"/><xs:field xpath="@code"/></xs:key>
  <xs:keyref name="items" refer="s:codes"><xs:selector xpath="s:mark"/><xs:field xpath="@item"/></xs:keyref>
  </xs:element>`,
  'targetNamespace="urn:shop" xmlns:s="urn:shop" elementFormDefault="qualified"',
);

const shop = (content) =>
  `<shop xmlns="urn:shop" xmlns:s="urn:shop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">${content}</shop>`;
const item = (attributes = 'code="1"', rest = '') => `<item ${attributes}><title/>${rest}</item>`;

/** The only problem must lie between the marks. */
async function check(marked, code, message, meant?) {
  const [before, inside] = marked.split(/[«»]/);
  const problems = await xsdProblems(marked.replace(/[«»]/g, ''), SHOP);
  assert.deepEqual(
    problems.map(({ code, start, end, detail }) => ({ code, start, end, detail })),
    [
      {
        code,
        start: positionAfter(ORIGIN, before),
        end: positionAfter(ORIGIN, before + inside),
        detail: meant && { kind: 'near-miss', text: meant },
      },
    ],
    problems.map((each) => each.message).join('\n'),
  );
  assert.match(problems[0].message, message);
  assert.doesNotMatch(problems[0].message, /\{urn/);
  return problems[0];
}

// prettier-ignore
const FAULTS: [string, string, RegExp, string?][] = [
  ['<item code="1"><«titel»/></item>', 'undeclared-element', /expected <title>\. Did you mean <title>\?/, 'title'],
  ['<item code="1"><«price»>1</price></item>', 'unexpected-element', /at this place in <item>\. Expected <title>\.$/],
  [item('code="1"', '<price>1</price><«price»>1</price>'), 'unexpected-element', /Expected the end of <item>/],
  ['<item code="1"><«title» xmlns=""/></item>', 'unexpected-element', /Did you mean <s:title>/, 's:title'],
  ['<many><«lllxl»/></many>', 'undeclared-element', /one such as <aaaaa>.*Did you mean <lllll>/, 'lllll'],
  ['<item code="1">\r\n</«item» >', 'missing-element', /<item> ends too early\. Expected <title>/],
  ['<«item» code="1"/>', 'missing-element', /Expected <title>/],
  ['<«item»><title/></item>', 'missing-attribute', /lacks the required attribute "code"/],
  [item('«cdoe»="1"'), 'unexpected-attribute', /Did you mean "code"/, 'code'],
  [item('code="1" «weight»="1"'), 'unexpected-attribute', /It may have "colour"\.$/],
  ['<mark «own»=""/>', 'unexpected-attribute', /Did you mean "s:own"/, 's:own'],
  ['<day «a»="">2024-01-01T00:00:00</day>', 'unexpected-attribute', /no attribute "a" in the schema\.$/],
  [item('code="«x»"'), 'invalid-value', /"x" is not allowed in the attribute "code"\. Expected a whole number/],
  [item('code="1" colour="«gren»"'), 'invalid-value', /Expected "green" or "R&D blue"/, 'green'],
  [item('code="1" colour="«R&amp;D blu»"'), 'invalid-value', /Did you mean "R&D blue"/, 'R&#38;D blue'],
  [item('code="1"', '<price>\r\n  «1,<!-- -->5»\r\n</price>'), 'invalid-value', /a number such as 12\.5/],
  [item('code="1"', '<«price»/>'), 'invalid-value', /^An empty value/],
  ['<size>«10»</size>', 'invalid-value', /Expected (at most 9|a value that matches)/],
  ['<size>«ten»</size>', 'invalid-value', /Expected a whole number of 32 bits/],
  ['<sign>«abc»</sign>', 'invalid-value', /pattern \[\\P\{L\}x\]\+/],
  ['<day> «2024-13-01T00:00:00» </day>', 'invalid-value', /a date and time/],
  ['<mark unit="«meter»"/>', 'invalid-value', /fixed/, 'metre'],
  ['<day xsi:type="«nothing»">2024-01-01T00:00:00</day>', 'invalid-value', /a type that a schema defines/],
  ['<mark/> <mark/>\n «a &amp; b» <mark/>', 'unexpected-text', /the text "a & b" in <shop>/],
  ['<mark>« »</mark>', 'unexpected-text', /white space in <mark>, which must be empty/],
  ['<mark>\n<«b»/>\n</mark>', 'unexpected-element', /<b> in <mark>, which must be empty/],
  ['<size><«b»/></size>', 'unexpected-element', /holds only text/],
  ['<day xsi:nil="true">«x»</day>', 'unexpected-text', /xsi:nil/],
  ['<mark id="a" to="a «b»"/>', 'dangling-reference', /No element has the ID "b"/],
  [item() + item('code="«1»"'), 'duplicate-id', /"1" is used twice.*codes/],
  [`${item()}<mark item="«2»"/>`, 'dangling-reference', /the key "2"/],
  [`${item('code="«x»"')}<mark item="1"/>`, 'invalid-value', /whole number/],
];

describe('problems against an XML Schema', function () {
  for (const [content, ...expected] of FAULTS)
    it(JSON.stringify(content), () => check(shop(content), ...expected));

  it('names the root that was meant, or its namespace', async () => {
    await check('<«shpo» xmlns="urn:shop"/>', 'wrong-root', /Did you mean <shop>/, 'shop');
    await check('<«shop»/>', 'wrong-root', /should be in the namespace urn:shop/);
  });

  it('links a repeated ID to the first', async () => {
    const marked = shop('<mark id="a"/><mark id="«a»"/>');
    const { related } = await check(marked, 'duplicate-id', /The ID "a" is used twice/);
    assert.equal(related.start.offset, marked.indexOf('"a"') + 1);
  });

  it('places faults past line 65,535, also those of a keyref', async () => {
    const far = '<mark/>\n'.repeat(70_000);
    await check(shop(`${far}<mark item="«2»"/><mark/>`), 'dangling-reference', /"2"/);
    await check(shop(`${far}<mark on="«x»"/>`), 'invalid-value', /a date/);
  });

  it('places what comes from an entity on the reference, with no fix', async () => {
    const doctype = `<!DOCTYPE shop [<!ENTITY e "<mark unit='meter'/>">]>`;
    const problem = await check(doctype + shop('«&e;»'), 'invalid-value', /fixed/);
    assert.equal(problem.inEntity, true);
  });

  it('places each stray text', async () => {
    const xml = shop('one<mark/> <mark/>two');
    const found = (await xsdProblems(xml, SHOP)).map(({ start, end }) =>
      xml.slice(start.offset, end.offset),
    );
    assert.deepEqual(found, ['one', 'two']);
  });

  it('accepts what libxml2 alone refuses wrongly', async () => {
    const xml = shop(
      '<day>\n 2024-01-01T00:00:00\n</day><mark id="a" to="a" on=" 2024-01-01 "/><sign>1x3</sign>',
    );
    assert.deepEqual(await xsdProblems(xml, SHOP), []);
  });

  it('says what it left unchecked, and blames no reference to that', async () => {
    const xml = shop(`<mark to="a" item="1"/><wrong/><mark id="a"/>${item()}`);
    const problems = await xsdProblems(xml, SHOP);
    assert.deepEqual(
      problems.map(({ code }) => code),
      ['undeclared-element', 'partly-validated'],
    );
    assert.match(problems[1].message, /The 2 elements after this one in <shop>/);
  });

  it('says when it lists only the first errors', async () => {
    const problems = await xsdProblems(shop('<mark on="x"/>'.repeat(1001)), SHOP);
    assert.equal(problems.length, 1001);
    assert.match(problems[1000].message, /Only the first 1,000/);
  });
});
