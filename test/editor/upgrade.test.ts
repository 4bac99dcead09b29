/** A workspace that was last used with 1.0.0, and the page of the installed extension. */
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openWorkbench } from '../../scripts/lib/workbench.mjs';
import release from '../fixtures/1.0.0/release.json';

const FILES = {
  'tools.xml': '<tools>\n<tool key="sh">/usr/bin/sh</tool>\n<tool><a><b/></a></tool>\n</tools>',
  '.vscode/launch.json': JSON.stringify({
    configurations: [{ ...release.launch, stopOnEntry: true }],
  }),
};
const DEFAULTS = Object.fromEntries(
  Object.entries(release.settings).map(([name, setting]) => [name, setting.default]),
);

describe('after an upgrade from 1.0.0', () => {
  let bench, page, tab;

  before(async () => {
    bench = await openWorkbench({ files: FILES, settings: DEFAULTS });
    ({ page, tab } = bench);
    await bench.open('tools.xml');
  });
  after(() => bench?.close());

  /** Opens the panel with a page that does nothing but store `state`. */
  async function storeInTab(state) {
    const extensions = join(bench.data, 'extensions');
    const installed = readdirSync(extensions).find((name) => name.startsWith('xml-trace.'));
    const script = join(extensions, installed, 'dist', 'panel.js');
    const own = readFileSync(script);
    writeFileSync(
      script,
      `acquireVsCodeApi().setState(${JSON.stringify(state)}); document.body.append('Stored');`,
    );
    await bench.run('XML Trace: Show Events in an Editor Tab');
    await tab.getByText('Stored').click();
    writeFileSync(script, own);
  }

  it('the saved panel comes back in its tab', async () => {
    const uri = pathToFileURL(join(bench.folder, 'tools.xml')).href;
    await storeInTab({ ...release.panelState, uri });
    await bench.reload();
    const rows = tab.locator('.events .body [role=row]');
    await rows.filter({ hasText: /TEXT.*\/usr\/bin\/sh/ }).waitFor();
    assert.equal(await rows.count(), 1);
    assert.equal(await tab.getByRole('searchbox').inputValue(), '/usr/bin');
  });

  it('its settings count', async () => {
    const limits = { ...DEFAULTS['xmlTrace.limits'], maxDepth: 3 };
    bench.configure({ ...DEFAULTS, 'xmlTrace.limits': limits });
    await tab.getByRole('button', { name: '1 error' }).waitFor();
  });

  it('its launch configuration starts the debugger', async () => {
    await bench.run('View: Focus First Editor Group');
    await page.keyboard.press('F5');
    await page.locator('.debug-call-stack').getByText('startDocument').waitFor();
    await page.keyboard.press('Shift+F5');
  });

  it("the extension's page has no image or link that leads nowhere", async () => {
    await bench.run('View: Close All Editor Groups');
    await bench.run('View: Show Extensions');
    await page.locator('.extension-list-item', { hasText: 'XML Trace' }).first().click();
    await tab.getByRole('heading', { name: 'First steps' }).waitFor();
    await tab.getByText('title: null → "Salt "').waitFor();
    assert.equal(await tab.locator('img').count(), 0);
    assert.equal(await tab.locator('a:not([href^="https:"], #scroll-to-top)').count(), 0);
    await page.screenshot({ path: '.cache/screenshots/extension-page.png' });
  });
});
