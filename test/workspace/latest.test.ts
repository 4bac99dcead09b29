import assert from 'node:assert/strict';
import { Cancelled, Pace } from '../../src/io/pace';
import { Latest } from '../../src/workspace/latest';
import { deferred } from '../support/deferred';

describe('the latest request', () => {
  it('wins over an earlier one that ends later', async () => {
    const latest = new Latest();
    const slow = deferred();
    const first = assert.rejects(
      latest.run(() => slow.promise),
      Cancelled,
    );
    assert.equal(await latest.run(async () => 'second'), 'second');
    slow.resolve('first');
    await first;
  });

  it('wins over one whose result is already on its way', async () => {
    const latest = new Latest();
    const first = latest.run(async () => 'first');
    await Promise.resolve();
    latest.begin();
    await assert.rejects(first, Cancelled);
  });

  it('ends with its parent', () => {
    const parent = new Pace();
    const pace = new Latest(parent).begin();
    assert.ok(!pace.isCancelled);
    parent.cancel();
    assert.ok(pace.isCancelled);
  });

  it('is not begun after a dispose', async () => {
    const latest = new Latest();
    latest.dispose();
    await assert.rejects(
      latest.run(async () => assert.fail('It was begun.')),
      Cancelled,
    );
  });
});
