import assert from 'node:assert/strict';
import { nearMiss, oneOf } from '../../src/parser/problems';

describe('a near miss', () => {
  for (const [found, meant] of [
    ['titel', 'title'],
    ['ID', 'id'],
    ['auhtors', 'author'],
    ['ix', undefined],
    ['cot', undefined],
    ['price', undefined],
  ]) {
    it(`of ${found} is ${meant}`, () =>
      assert.equal(nearMiss(found, ['title', 'id', 'author', 'cat', 'cut']), meant));
  }

  it('is no word that means something else', () => {
    for (const [found, allowed] of [
      ['2023', '2024'],
      ['female', 'male'],
      ['active', 'inactive'],
      ['AUD', 'AED'],
    ])
      assert.equal(nearMiss(found, [allowed]), undefined, found);
  });

  it('comes with a list of what is allowed', () => {
    assert.equal(oneOf(['a', 'b', 'c']), 'a, b or c');
    assert.equal(oneOf([...'abcdefghij']), 'a, b, c, d, e, f, g, h or 2 more');
  });
});
