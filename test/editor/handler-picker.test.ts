/** The list of handlers, in a workspace that takes seconds to search. */
import assert from 'node:assert/strict';
import { openWorkbench } from '../../scripts/lib/workbench.mjs';

const HANDLER = 'require("sax")';
const FILES = {
  'first.js': HANDLER,
  'fourth.js': HANDLER,
  ...Object.fromEntries(Array.from({ length: 4000 }, (_, i) => [`other${i}.js`, ''])),
  'zlast.js': HANDLER,
};

describe('the list of handlers', function () {
  let bench;

  before(async function () {
    this.timeout(600_000);
    bench = await openWorkbench({ files: FILES });
  });
  after(() => bench?.close());

  it('keeps what was chosen while it grows', async () => {
    const { page } = bench;
    const list = page.locator('.quick-input-list');
    const row = (name) => list.locator('.monaco-list-row', { hasText: name });
    await bench.open('catalog.xml');
    await bench.run('XML Trace: Run Handler...');
    await row('fourth.js').waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('ArrowDown');
    const chosen = await list.locator('.focused').innerText();
    assert.match(chosen, /fourth\.js/);
    assert.equal(await row('zlast.js').count(), 0, 'The search ended too soon to tell.');
    await row('zlast.js').waitFor({ timeout: 90_000 });
    await page.waitForTimeout(500);
    assert.equal(await list.locator('.focused').innerText(), chosen);
  });
});
