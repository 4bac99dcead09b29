import assert from 'node:assert/strict';
import { deferred } from '../../support/deferred';
import { MemoryWorkspace, until } from '../files/memory-workspace';

const BROKEN = '<a>& b</a>';
const ERROR = ['bare-ampersand'];
const IN_BYTES = { problems: [{ code: 'bad-byte' }] };

describe('the problems of an open document', () => {
  let workspace;
  beforeEach(() => (workspace = new MemoryWorkspace({ 'a.xml': BROKEN })));
  afterEach(() => workspace.dispose());

  /** Ends a held step, and waits for a later parse, by which time the step's result has arrived. */
  async function releaseLate(held, result) {
    held.release(result);
    workspace.open('later.xml', '<a/>');
    return workspace.settled();
  }

  it('follow edits and settings', async () => {
    const document = workspace.open('a.xml');
    assert.deepEqual(await workspace.settled(), { 'a.xml': ERROR });
    workspace.edit(document, 3, 4, '<c/>');
    assert.deepEqual(await workspace.settled(), {});
    workspace.configure({ options: { maxDepth: 1 } });
    assert.deepEqual(await workspace.settled(), { 'a.xml': ['limit'] });
    workspace.configure({ diagnostics: false });
    assert.deepEqual(await workspace.settled(), {});
  });

  it("are those of the file's bytes, if a parser reads another text", async () => {
    workspace.hold('bytes a.xml').release(IN_BYTES);
    workspace.open('a.xml');
    assert.deepEqual(await workspace.settled(), { 'a.xml': ['bad-byte'] });
  });

  it('are not replaced by an older update that ends later', async () => {
    const held = workspace.hold('bytes a.xml');
    const document = workspace.open('a.xml');
    await held.reached;
    workspace.save(document);
    await until(() => workspace.problems['a.xml']);
    assert.deepEqual(await releaseLate(held, IN_BYTES), { 'a.xml': ERROR });
  });

  it('are not cleared by a closed document that had the same name', async () => {
    const first = workspace.open('Untitled-1', '<a/>');
    workspace.close(first);
    workspace.open('Untitled-1', BROKEN);
    await workspace.settled();
    workspace.live.update(first);
    assert.deepEqual(await workspace.settled(), { 'Untitled-1': ERROR });
  });

  it('keep the old validity while an edit is validated, and ignore that of an old version', async () => {
    const asked = [];
    const validator = () => asked[asked.push(deferred()) - 1].promise;
    workspace.configure({ validator });
    const document = workspace.open('b.xml', '<a/>');
    await until(() => asked.length === 1);
    asked[0].resolve({ problems: [{ code: 'first' }] });
    await workspace.settled();
    for (const count of [2, 3]) {
      workspace.edit(document, 2, 2, ' ');
      await until(() => asked.length === count);
      assert.deepEqual(workspace.problems, { 'b.xml': ['first'] });
    }
    asked[2].resolve({ problems: [{ code: 'third' }] });
    await workspace.settled();
    workspace.settings.validator = undefined;
    const problems = await releaseLate(
      { release: asked[1].resolve },
      { problems: [{ code: 'second' }] },
    );
    assert.deepEqual(problems, { 'b.xml': ['third'] });
  });

  it('tell of a failure', async () => {
    const failure = new Error('The validator failed.');
    workspace.configure({ validator: () => Promise.reject(failure) });
    workspace.open('a.xml');
    await until(() => workspace.errors.length > 0);
    assert.deepEqual([workspace.errors, workspace.problems], [[failure], { 'a.xml': ERROR }]);
  });
});
