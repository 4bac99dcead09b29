import assert from 'node:assert/strict';
import { dtdProblems } from '../../../src/diagnose/validate/dtd';
import { TextSource } from '../../../src/io/text-source';
import { schema, xsdProblems } from '../../support/xsd';

const DTD = `<!ELEMENT r (address1, address2, minValue?, note?)> <!ELEMENT s (maxValue)>
<!ELEMENT address1 ANY> <!ELEMENT address2 ANY> <!ELEMENT minValue ANY> <!ELEMENT maxValue ANY>
<!ELEMENT note ANY>
<!ATTLIST r sender CDATA #IMPLIED state (sent | paid) #IMPLIED id ID #IMPLIED to IDREF #IMPLIED>
<!ATTLIST s gender CDATA #IMPLIED state (lent | lost) #IMPLIED>`;

const elements = (names, more = '') =>
  names.map((name) => `<xs:element name="${name}" ${more}/>`).join('');
const state = (...values) =>
  `<xs:attribute name="state"><xs:simpleType><xs:restriction base="xs:token">
    ${values.map((value) => `<xs:enumeration value="${value}"/>`).join('')}
  </xs:restriction></xs:simpleType></xs:attribute>`;
const XSD = schema(`<xs:element name="r"><xs:complexType>
    <xs:sequence>${elements(['address1', 'address2'])}${elements(['minValue', 'note'], 'minOccurs="0"')}</xs:sequence>
    <xs:attribute name="sender"/>${state('sent', 'paid')}
    <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/>
  </xs:complexType></xs:element>
  <xs:element name="s"><xs:complexType>
    <xs:sequence>${elements(['maxValue'])}</xs:sequence><xs:attribute name="gender"/>${state('lent', 'lost')}
  </xs:complexType></xs:element>`);

const BOTH = '<address1/><address2/>';
const CASES = [
  ['<r><address2>Flat 3</address2></r>'],
  ['<r><address3/><address2/></r>'],
  ['<r><adress1/><address2/></r>', 'address1'],
  [`<r>${BOTH}<maxValue/></r>`],
  [`<r>${BOTH}<MaxValue/></r>`],
  [`<r>${BOTH}<minVaule/></r>`, 'minValue'],
  [`<r gender="f">${BOTH}</r>`],
  [`<r sedner="f">${BOTH}</r>`, 'sender'],
  [`<r state="lent">${BOTH}</r>`],
  [`<r state="unpaid">${BOTH}</r>`],
  [`<r state="piad">${BOTH}</r>`, 'paid'],
  [`<r id="order-a" to="order-b">${BOTH}</r>`],
];

const VALIDATORS = {
  DTD: async (xml) => {
    const problems = [];
    const source = new TextSource(`<!DOCTYPE r [${DTD}]>${xml}`);
    for await (const batch of dtdProblems(source, {})) problems.push(...batch.problems);
    return problems;
  },
  schema: (xml) => xsdProblems(xml, XSD),
};

for (const [language, validate] of Object.entries(VALIDATORS)) {
  describe(`a word that a ${language} does not allow here`, () => {
    for (const [xml, meant] of CASES) {
      it(`${meant ? `is ${meant} misspelt` : 'is no misspelling'} in ${xml}`, async () => {
        const [{ message, detail }] = await validate(xml);
        assert.deepEqual([detail?.text, message.includes('Did you mean')], [meant, !!meant]);
      });
    }
  });
}

describe('an element of a schema', () => {
  it('is not moved to the namespace of its namesake', async () => {
    const files = {
      'main.xsd': schema(
        `<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:element name="r"><xs:complexType>
          <xs:sequence><xs:element name="title"/><xs:element ref="b:title"/></xs:sequence>
        </xs:complexType></xs:element>`,
        'xmlns:b="urn:b"',
      ),
      'b.xsd': schema('<xs:element name="title"/>', 'targetNamespace="urn:b"'),
    };
    const [{ code, detail }] = await xsdProblems('<r xmlns:b="urn:b"><b:title/></r>', files);
    assert.deepEqual([code, detail], ['unexpected-element', undefined]);
  });
});
