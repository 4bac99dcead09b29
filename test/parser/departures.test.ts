/** Inputs on which the fuzzer found xmllint to disagree. docs/conformance.md has the reasons. */
import assert from 'node:assert/strict';
import { faultsOf } from '../support/parse';

const VERDICTS = [
  ['<?xml version="1."?><a/>', '1:16 malformed-declaration'],
  ['<?xml version="1.0" encoding="UTF-8"standalone="yes"?><a/>', '1:37 malformed-declaration'],
  ['<!DOCTYPEa><a/>', '1:10 malformed-dtd'],
  ['<!DOCTYPE a>[]><a/>', '1:13 text-outside-root'],
  ['<a/>\0', '1:5 text-outside-root'],
  ['<!DOCTYPE a [<!ATTLIST a xmlns:m CDATA "">]><a/>', '1:45 bad-namespace-declaration'],
  ['<!DOCTYPE a [<!ENTITY e "]]>">]><a b="&e;">&e;</a>', '1:44 cdata-end-in-text'],
  ['<a xmlns="not a URI"/>'],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "two words#part">]><a/>'],
  ['<!DOCTYPE a [<!ENTITY % p "">%p;]><a>&unknown;</a>'],
  ['<!DOCTYPE a [<!ENTITY i SYSTEM "i" NDATA png><!ENTITY unused "&i;">]><a/>'],
];

describe('unlike libxml2, the parser', () => {
  for (const [document, ...faults] of VERDICTS) {
    it(`${faults.length > 0 ? 'refuses' : 'accepts'} ${JSON.stringify(document)}`, async () =>
      assert.deepEqual(await faultsOf(document), faults));
  }
});
