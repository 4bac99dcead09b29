/** The XML Elements view, by mouse and keyboard. */
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { workbenchWith } from '../shared-workbench';

const entries = Array.from(
  { length: 3000 },
  (_, i) => `<e id="n${i + 1}"><v>$(zap) ${i + 1}</v></e>`,
);
const LONG = `<log>\n${entries.join('\n')}\n</log>`;

export const describeTree = () => describe('the XML Elements view', suite);

function suite() {
  let bench, page, panel, pane;

  before(async () => {
    bench = await workbenchWith({
      files: { 'a.xml': LONG, 'b.xml.gz': gzipSync(LONG.replaceAll('"n', '"z')) },
      viewport: { width: 1400, height: 1000 },
    });
    ({ page, panel } = bench);
    pane = page.locator('.pane', {
      has: page.locator('.pane-header', { hasText: 'XML Elements' }),
    });
  });
  afterEach(function () {
    const name = this.currentTest.title.replace(/\W+/g, '-');
    return page.screenshot({ path: `.cache/screenshots/tree-${name}.png` });
  });

  const selected = (text) => pane.locator('.monaco-list-row.selected', { hasText: text });
  const panelRow = (text) => panel.locator('[role=row][aria-selected=true]', { hasText: text });
  const hasFocus = () => pane.evaluate((element) => element.matches(':focus-within'));
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }

  it('follows the cursor and leaves it the focus', async () => {
    await bench.open('a.xml');
    await pane.waitFor();
    await page.locator('.breadcrumbs-control').getByText('log', { exact: true }).waitFor();
    await bench.run('Explorer: Focus on Outline View');
    await page.locator('.outline-pane').getByText('3,000 more in the XML Elements view').waitFor();
    await bench.run('Focus on XML Elements View');
    await pane.getByText('6,001 elements').waitFor();
    await bench.goTo(2951, 18);
    await selected(/v \$.\(zap\) 2950/).waitFor();
    assert.equal(await pane.locator('.codicon-zap').count(), 0);
    assert.equal(await hasFocus(), false);
  });

  it('shows what the keyboard selects in the editor and the panel', async () => {
    await bench.run('XML Trace: Show Events');
    await panelRow('2950').waitFor();
    await bench.run('XML Trace: Reveal in XML Elements');
    await pane.locator('.monaco-list-row.focused', { hasText: '2950' }).waitFor();
    await press('ArrowDown', 'Enter');
    await page.locator('.statusbar').getByText('Ln 2952, Col 1').waitFor();
    await panelRow('n2951').waitFor();
    assert.ok(await hasFocus());
  });

  it('follows the panel', async () => {
    await panelRow('n2951').click();
    await press('ArrowDown');
    await selected(/zap\) 2951/).waitFor();
  });

  it('follows an edit', async () => {
    await bench.run('View: Focus First Editor Group');
    await bench.goTo(2952, 1);
    await page.keyboard.insertText('<e id="fresh"/>');
    await press('ArrowLeft');
    await selected('e fresh').waitFor();
    await pane.getByText('6,002 elements').waitFor();
    await bench.run('File: Revert File');
  });

  it('is not there for a document that the Outline holds', async () => {
    await bench.open('catalog.xml');
    await pane.waitFor({ state: 'detached' });
  });

  it('lists a file that only the panel traces', async () => {
    await bench.open('b.xml.gz');
    await bench.run('XML Trace: Show Events');
    await pane.getByRole('treeitem', { name: /^log/ }).locator('.monaco-tl-twistie').click();
    await pane.getByText('101 – 200').click();
    await pane.getByText('e z102').click();
    await bench.tab.locator('[role=row][aria-selected=true]', { hasText: 'z102' }).waitFor();
  });
}
