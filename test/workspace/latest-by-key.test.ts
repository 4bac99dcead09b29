import assert from 'node:assert/strict';
import { Cancelled } from '../../src/io/pace';
import { LatestByKey } from '../../src/workspace/latest-by-key';
import { deferred } from '../support/deferred';

describe('the latest request for a key', () => {
  it('cancels only the earlier one with that key, and runs until its own end', async () => {
    const latest = new LatestByKey();
    const [old, other, young] = [deferred(), deferred(), deferred()];
    const first = latest.run('a', () => old.promise);
    const beside = latest.run('b', () => other.promise);
    const second = latest.run('a', () => young.promise);
    await assert.rejects(first, Cancelled);
    assert.ok(latest.isRunning('a'));
    young.resolve('young');
    other.resolve('other');
    assert.deepEqual(await Promise.all([second, beside]), ['young', 'other']);
    assert.ok(latest.isIdle);
  });

  it('can begin after all were cancelled, but not after a dispose', async () => {
    const latest = new LatestByKey();
    const cancelled = latest.run('a', () => deferred().promise);
    latest.cancelAll();
    await assert.rejects(cancelled, Cancelled);
    assert.equal(await latest.run('a', async () => 1), 1);
    latest.dispose();
    await assert.rejects(
      latest.run('a', async () => assert.fail('It was begun.')),
      Cancelled,
    );
  });
});
