import assert from 'node:assert/strict';
import { verdictOn } from '../../support/fixes';

const record = '<p><a>1</a><b>2</b></p>';
const indented = (middle: string) => `<r>\n  <p>\n    <a>1</a>\n  </p>\n${middle}\n</r>`;

const VERDICTS = {
  harmful: {
    'loses the only text': '<r><a><{G|}/a></a></r>',
    'loses a value': '<a b="1"{ b="2"|}/>',
    'moves text to the parent': '<r><img{|/}>a.png<b/></r>',
    'takes the start tag from a text': '<r>{<a>|}text<b/></r>',
    'makes text of a flag': '<r><o v="2"{|>} selected>x</o></r>',
    'makes text of attributes': '<r><o v="The "{|>}Best" w="1">x</o></r>',
    'escapes a tag with attributes': '<r>{<|&lt;}o v="1" <b/></r>',
    'escapes an end tag': '<r><o>x{<|&lt;}/ o></r>',
  },
  contradicted: {
    'ends an element before its indented children': indented('  <p>\n  <{|/}p>\n    <a>2</a>'),
    'puts an end tag where the parent ends': indented('  <p>\n  <q/>\n{|</p>}').replace(
      /\n(<\/r>)$/,
      '$1',
    ),
    'takes a child out of its only parent': `<r>${record.repeat(3)}<s>${record}</s><s/><s/><s><p{|/}><a>1</a></s></r>`,
  },
  unsure: { 'removes what may be the last letter': '<r><a>An<{n|}/a></a></r>' },
  sound: {
    'ends an element where the indentation does': indented('  <p>\n    <a>2</a>{|\n  </p>}'),
    'closes a line break in prose': '<p>1<br{|/}>2</p>',
    'removes a value that is written twice': '<a b="1"{ b="1"|}/>',
    'escapes a comparison': '<a>1 {<|&lt;} 2</a>',
  },
};

describe('the gate', () => {
  for (const [verdict, cases] of Object.entries(VERDICTS))
    for (const [what, marked] of Object.entries(cases))
      it(`finds a fix ${verdict} that ${what}`, async () =>
        assert.equal(await verdictOn(marked), verdict));
});
