import assert from 'node:assert/strict';
import { eventsOf, faultsOf } from '../support/parse';

/** The index skims, and a pass for events does not. */
async function assertSameFaults(text) {
  const read = (await eventsOf(text)).flatMap(({ problem }) =>
    problem ? `${problem.start.line}:${problem.start.column} ${problem.code}` : [],
  );
  assert.deepEqual(await faultsOf(text), read, text);
  return read;
}

describe('skimming', () => {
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
