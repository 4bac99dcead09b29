import assert from 'node:assert/strict';
import { faultsOf, linesOf } from '../support/parse';

describe('a conditional section whose keyword is in a module that was not read', () => {
  const document = '<!DOCTYPE a SYSTEM "a.dtd"><a>&before;</a>';
  const dtd = `<!ENTITY before "kept"><!ENTITY % module SYSTEM "lost.mod">%module;
    <![%draft;[<!ELEMENT a ANY><![INCLUDE[<!ELEMENT b ANY>]]>]]>`;
  const options = {
    resolveEntity: ({ systemId }) =>
      systemId === 'a.dtd' ? { content: dtd } : new Error('there is no such file.'),
  };

  it('is passed over, and the module is the one problem', async () => {
    assert.deepEqual(await faultsOf(document, options), ['1:1 unreadable-entity']);
    assert.ok((await linesOf(document, undefined, options)).includes('characters "kept"'));
  });
});
