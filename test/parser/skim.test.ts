import assert from 'node:assert/strict';
import fc from 'fast-check';
import { pass } from '../../src/trace/pass';
import { anyDocument, check } from '../support/documents';
import { eventsOf, faultsOf, sourceOf } from '../support/parse';

/** The index skims, and a pass for events does not. */
async function assertSameFaults(text) {
  const read = (await eventsOf(text)).flatMap(({ problem }) =>
    problem ? `${problem.start.line}:${problem.start.column} ${problem.code}` : [],
  );
  assert.deepEqual(await faultsOf(text), read, text);
  return read;
}

/** The callbacks of a pass. Those of an `item` come with their range. */
async function callbacksOf(text, options, skims?) {
  const calls = [];
  let locator;
  const place = (qName) => /^(p:)?item$/.test(qName) && options.namespaces && locator.getRange();
  const handler = {
    setDocumentLocator: (given) => (locator = given),
    startElement: (uri, local, qName, list) =>
      calls.push([uri, local, qName, ...list, place(qName)]),
    endElement: (uri, local, qName) => calls.push([uri, local, qName, place(qName)]),
    characters: (text) => calls.push({ text }),
    ignorableWhitespace: (space) => calls.push({ space }),
    comment: (comment) => calls.push({ comment }),
  };
  const onProblem = (problem) => calls.push(problem);
  for await (const _ of pass(sourceOf(text), options, { handler, onProblem, skims }));
  return calls;
}

describe('skimming', () => {
  it('gives a handler the same callbacks, and the places that it asks for', () =>
    check(
      fc.asyncProperty(anyDocument, fc.boolean(), async (text, namespaces) =>
        assert.deepEqual(
          await callbacksOf(text, { namespaces }, { placed: 'item' }),
          await callbacksOf(text, { namespaces }),
        ),
      ),
      600,
    ));

  it('sees a wrong letter at any place in a name of any length', async () => {
    for (const length of [1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 17, 256, 257, 300]) {
      const name = 'n'.repeat(length);
      for (let at = 0; at < length; at++) {
        const other = `${name.slice(0, at)}ű${name.slice(at + 1)}`;
        const text = `<r><${name}/><${name}>.</${other}><z/></r>`;
        assert.deepEqual(await faultsOf(text), [`1:${2 * length + 10} mismatched-tag`]);
      }
    }
  });

  it('leaves every fault of a comment to the productions, and counts its lines', async () => {
    const sound = ['', '-a', '🚀', 'a\nb', 'a\r\nb', 'a\rb', '->'];
    const broken = ['-', 'a--b', '\x01', '\ud83d', '\ude80', '\uffff'];
    for (const body of [...sound, ...broken]) {
      const faults = await assertSameFaults(`<r><a/><!--${body}--><a/> & <a/></r>`);
      assert.equal(faults.length, sound.includes(body) ? 1 : 2, body);
    }
  });

  it('takes surrogates in text only as a pair', async () => {
    for (const [text, count] of [
      ['🚀', 0],
      ['\ud83dx', 1],
      ['\ude80\ud83d', 2],
    ])
      assert.equal((await assertSameFaults(`<r><a>${text}</a><a/></r>`)).length, count);
  });
});
