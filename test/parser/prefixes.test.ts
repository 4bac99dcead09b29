import assert from 'node:assert/strict';
import { problemsOf } from '../support/parse';

describe('prefixes', () => {
  it('stay bound, and stay ended, however many others have ended', async () => {
    const ended = Array.from({ length: 300 }, (_, i) => `<e xmlns:p${i}="u"/>`).join('');
    const problems = await problemsOf(`<r xmlns:kept="u">${ended}<kept:a/><p0:a/><p299:a/></r>`);
    assert.deepEqual(
      problems.map(({ detail }) => detail.prefix),
      ['p0', 'p299'],
    );
  });
});
