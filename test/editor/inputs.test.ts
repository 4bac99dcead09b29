/** Files that are not one plain document, in the packaged extension. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { eventually, openWorkbench } from '../../scripts/lib/workbench.mjs';

const FILES = {
  'feed.xml.gz': gzipSync('<feed><entry>zipped\u00a0and\u2009thin</entry></feed>'),
  'jis.xml': '<?xml version="1.0" encoding="ISO-2022-JP"?>\n<a>\x1b$B<!<B\x1b(B</a>',
  'log [1].xml': '<e at="1">up</e>\n<e at="2">down</e>\n',
};

describe('other kinds of input', function () {
  let bench, page, panel;

  before(async function () {
    this.timeout(600_000);
    bench = await openWorkbench({ files: FILES, viewport: { width: 1500, height: 700 } });
    ({ page, panel } = bench);
  });
  after(() => bench?.close());
  afterEach(() => bench.run('View: Close All Editor Groups'));

  const row = (text) => panel.locator('.body [role=row]').filter({ hasText: text }).first();

  async function show(name) {
    await bench.open(name);
    await bench.run('XML Trace: Show Events');
  }

  it('gzip shows its events, with invisible spaces spelled out', async () => {
    await show('feed.xml.gz');
    await row('zipped⍽and\\u2009thin').waitFor();
  });

  it('ISO-2022-JP shows the text that a parser gets', async () => {
    await show('jis.xml');
    await row('次実').waitFor();
    await panel.getByText('No errors').waitFor();
  });

  it('a log becomes a fragment by a quick fix', async () => {
    await show('log [1].xml');
    await panel.getByText('1 error').waitFor();
    await bench.goTo(2, 2);
    const fix = page.locator('.action-widget').getByText('Read this file as a fragment');
    await eventually(async () => {
      await page.keyboard.press('Control+.');
      await fix.waitFor({ timeout: 2000 });
    });
    await page.keyboard.press('Enter');
    await panel.getByText('No errors').waitFor();
    assert.match(readFileSync(join(bench.folder, '.vscode/settings.json'), 'utf8'), /fragments/);
    await page.locator('.breadcrumbs-control').getByText('e down').waitFor();
    await panel.getByRole('tab', { name: 'Records' }).click();
    await row('down').waitFor();
    await page.screenshot({ path: '.cache/screenshots/fragment.png' });
  });
});
