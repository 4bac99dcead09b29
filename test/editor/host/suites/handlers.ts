import { assert } from 'chai';
import * as vscode from 'vscode';
import { eventually, holdAnswer, openFile, run, writeFile } from '../support';

/** Gives the next quick pick that the extension creates. */
function nextPicker() {
  const { window } = vscode;
  const { createQuickPick } = window;
  return new Promise((created) => {
    window.createQuickPick = () => {
      window.createQuickPick = createQuickPick;
      const picker = createQuickPick();
      created(picker);
      return picker;
    };
  });
}

describe('the list of handlers', () => {
  // Only the desktop runs handlers.
  if ('WorkerGlobalScope' in globalThis) return;

  it('keeps what was chosen while it grows', async () => {
    const handler = '// require("sax")';
    await writeFile('first.js', handler);
    await writeFile('second.js', handler);
    const { reached, release } = holdAnswer('readFile', await writeFile('late/last.js', handler));
    await openFile('handled.xml', '<a/>');
    const opening = nextPicker();
    const command = run('xmlTrace.runHandler');
    const picker = await opening;
    const labels = (items) => items.map(({ label }) => label);
    await reached;
    await eventually(() => assert.lengthOf(picker.activeItems, 1));
    const place = labels(picker.items).indexOf('second.js');
    for (let i = 0; i < place; i++) await run('workbench.action.quickOpenSelectNext');
    await eventually(() => assert.deepEqual(labels(picker.activeItems), ['second.js']));
    assert.notInclude(labels(picker.items), 'last.js');

    release();
    await eventually(() => !picker.busy);
    assert.include(labels(picker.items), 'last.js');
    const accepted = new Promise((done) => picker.onDidAccept(() => done(picker.selectedItems)));
    await run('workbench.action.acceptSelectedQuickOpenItem');
    assert.deepEqual(labels(await accepted), ['second.js']);
    await command;
  });
});
