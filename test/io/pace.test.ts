import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { eventually } from '../../scripts/lib/waiting.mjs';
import { Cancelled, Pace } from '../../src/io/pace';

/** Runs `test` with a clock that stands still, except that `work()` uses up a slice. */
async function withClock(test) {
  let now = performance.now();
  const clock = mock.method(performance, 'now', () => now);
  try {
    await test(() => (now += 10));
  } finally {
    clock.mock.restore();
    // The last slice must not begin in the future.
    await eventually(() => performance.now() > now);
  }
}

describe('a pace', () => {
  it('lets other tasks run during long work', async () => {
    const pace = new Pace();
    let otherRan = false;
    setImmediate(() => (otherRan = true));
    // Awaiting alone never reaches the other task.
    await withClock(async (work) => {
      for (let slices = 0; slices < 2; slices++) {
        work();
        await pace.breathe();
      }
    });
    assert.ok(otherRan);
  });

  it('lets other tasks run between the slices of two jobs', async () => {
    const order = [];
    async function job(name, work) {
      for (let slices = 0; slices < 3; slices++) {
        work();
        await new Pace().breathe();
        order.push(name);
      }
    }
    let otherTask = setImmediate(function again() {
      order.push('-');
      otherTask = setImmediate(again);
    });
    await withClock(async (work) => {
      await Promise.all([job('a', work), job('b', work)]);
      clearImmediate(otherTask);
    });
    assert.match(order.join(''), /^-*a-+b-+a-+b-+a-+b$/);
  });

  it('holds work until it is released, and ends it once cancelled', async () => {
    const pace = new Pace();
    const order = [];
    pace.hold();
    const work = pace.breathe().then(() => order.push('work'));
    await new Promise(setImmediate);
    order.push('release');
    pace.release();
    await work;
    assert.deepEqual(order, ['release', 'work']);
    pace.cancel();
    await assert.rejects(pace.breathe(), Cancelled);
  });

  it('ends with its parent, but does not end it', async () => {
    const parent = new Pace();
    const [first, second] = [new Pace({ parent }), new Pace({ parent })];
    first.cancel();
    await second.breathe();
    parent.cancel();
    await assert.rejects(second.breathe(), Cancelled);
  });

  it('tells each listener of a cancel once, also one that comes late', () => {
    const parent = new Pace();
    const pace = new Pace({ parent });
    const heard = [];
    pace.onCancel(() => heard.push('early'));
    pace.onCancel(() => heard.push('gone'))();
    parent.cancel();
    pace.cancel();
    pace.onCancel(() => heard.push('late'));
    assert.deepEqual(heard, ['early', 'late']);
  });

  it('ends a rest at a cancel', async () => {
    const pace = new Pace();
    const rest = pace.rest(3_600_000);
    pace.cancel();
    await assert.rejects(rest, Cancelled);
  });

  it('ends at its own cancel while its parent is held', async () => {
    const parent = new Pace();
    const pace = new Pace({ parent });
    parent.hold();
    assert.ok(pace.isHeld);
    const breathing = pace.breathe();
    pace.cancel();
    await assert.rejects(breathing, Cancelled);
  });

  it('calls a listener once when an earlier listener of the parent cancels it', () => {
    const parent = new Pace();
    const pace = new Pace({ parent });
    let calls = 0;
    parent.onCancel(() => pace.cancel());
    pace.onCancel(() => calls++);
    parent.cancel();
    assert.equal(calls, 1);
  });

  it('stops waiting for work that never ends', async () => {
    const pace = new Pace();
    const waiting = pace.wait(new Promise(() => {}));
    pace.cancel();
    await assert.rejects(waiting, Cancelled);
  });
});
