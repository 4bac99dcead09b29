import assert from 'node:assert/strict';
import { Pace } from '../../src/io/pace';
import { Snapshot } from '../../src/trace/snapshot';
import { deferred } from '../support/deferred';
import { edited, sourceOf } from '../support/parse';

describe('a snapshot', () => {
  it('answers for the new text after an edit, and the old one still for the old', async () => {
    const document = '<a>salt &amp; air</a>';
    const before = new Snapshot(sourceOf(document), 'builtin', {});
    await before.problems();
    const after = edited(before, document, { from: 9, to: 13, text: '' });
    const codes = async (snapshot) => (await snapshot.problems()).map(({ code }) => code);
    assert.deepEqual([await codes(after), await codes(before)], [['bare-ampersand'], []]);
  });

  it('lets work that gives way wait for work that was put first, even if that fails', async () => {
    const snapshot = new Snapshot(sourceOf('<a/>'), 'builtin', {});
    const order = [];
    const first = deferred();
    snapshot.putFirst(first.promise);
    const second = snapshot.giveWay().then(() => order.push('second'));
    // Work that does not give way has had its turn after this.
    await new Pace().breathe();
    await new Promise(setImmediate);
    order.push('first');
    first.reject(new Error('failed'));
    await second;
    assert.deepEqual(order, ['first', 'second']);
  });
});
