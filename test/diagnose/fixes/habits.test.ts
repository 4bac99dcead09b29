import assert from 'node:assert/strict';
import { Habits, Trait } from '../../../src/diagnose/fixes/habits';
import { Pace } from '../../../src/io/pace';
import { sourceOf } from '../../support/parse';

describe('the habits of a document', () => {
  it('count every element, wherever the reading pauses', async () => {
    const habits = await Habits.of(sourceOf(`<r>${'<note></note>'.repeat(9000)}</r>`), new Pace());
    assert.deepEqual(
      [Trait.element('note'), Trait.contentless('note')].map((trait) => habits.count(trait)),
      [9000, 9000],
    );
  });
});
