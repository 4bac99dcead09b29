/** Running handlers in the packaged extension. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { eventually } from '../../scripts/lib/waiting.mjs';
import { openWorkbench } from '../../scripts/lib/workbench.mjs';

const handler = (name, body) => `import org.xml.sax.helpers.DefaultHandler;
public class ${name} extends DefaultHandler {
  public void characters(char[] ch, int start, int length) {
    ${body}
  }
}`;

const CATALOG = readFileSync('samples/catalog.xml');
const FILES = {
  'filtered.xml': CATALOG,
  'debugged.xml': CATALOG,
  'edited.xml': CATALOG,
  'plain.xml': '<n/>',
  'numbers.xml': '<n>seven</n>',
  'Sum.java': handler('Sum', 'Integer.parseInt(new String(ch, start, length));'),
  'Typo.java': handler('Typo', 'nothing();'),
};

describe('a handler in the editor', () => {
  let bench, page, panel;

  before(async () => {
    bench = await openWorkbench({ files: FILES, viewport: { width: 1700, height: 900 } });
    ({ page, panel } = bench);
    await bench.run('XML Trace: Show Events');
    await bench.raisePanel(400);
  });
  after(() => bench?.close());
  afterEach(async function () {
    await page.screenshot({ path: `.cache/screenshots/${this.currentTest.title}.png` });
    await bench.run('Notifications: Clear All Notifications');
    await bench.closeEditors();
    await bench.run('File: Focus on Files Explorer');
  });

  const row = (text) => panel.locator('.body [role=row]').filter({ hasText: text }).first();
  const variable = (text) => page.locator('.debug-variables .monaco-list-row', { hasText: text });

  async function run(name) {
    await bench.run('XML Trace: Run Handler...');
    await page.locator('.quick-input-list').getByText(name, { exact: true }).first().waitFor();
    await bench.pick(name);
  }

  /** Each test has a document of its own, so that it meets no run, edit or breakpoint of another. */
  async function runSample(document) {
    await bench.open(document);
    await run('TitleHandler.java');
    await bench.goTo(5, 12);
    await row('title: null → "Salt "').waitFor();
  }

  it('has the bug of the sample found', async () => {
    await bench.run('XML Trace: Open Sample...');
    await bench.pick('TitleHandler.java');
    await row('catalog').waitFor();
    await bench.run('XML Trace: Test Handler');
    await page.getByText('will run several times').waitFor();
    await page.getByRole('button', { name: 'Test', exact: true }).click();
    const finding = panel.locator('.finding');
    assert.match(
      await finding.innerText(),
      /" Smoke" but should be "Salt & Smoke"[^]*5:12[^]*last piece/,
    );
    await finding.getByRole('button').click();
    await panel.locator('[aria-selected=true]').getByText('title: null → "Salt "').waitFor();
    await panel.locator('.detail').getByText('5:12 to 5:17').waitFor();
    assert.equal(await panel.locator('.detail').getByText('Locator').count(), 0);
    await page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
  });

  it('keeps the rows where something happened', async () => {
    await runSample('filtered.xml');
    await row('artist').waitFor();
    await panel.getByRole('button', { name: 'Only rows where something happened' }).click();
    await row('inTitle: false → true').waitFor();
    await eventually(async () => assert.equal(await row('artist').count(), 0));
    await panel.getByRole('button', { name: 'Only rows where something happened' }).click();
  });

  it('shows its fields in the debugger, backwards too', async () => {
    await runSample('debugged.xml');
    await page.keyboard.press('Shift+F9');
    await bench.run('XML Trace: Debug Parse');
    await variable('"Salt "').first().waitFor();
    await page
      .locator('.debug-toolbar')
      .getByRole('button', { name: /Step Back/ })
      .click();
    await variable(/title\s*=\s*null/).waitFor();
    await page.keyboard.press('Shift+F5');
    await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  });

  it('is outdated by an edit, and runs again with one key', async () => {
    await runSample('edited.xml');
    await page.keyboard.type('Sea ');
    await panel.getByText('The document has changed since this run.').waitFor();
    await page.keyboard.press('Control+F6');
    await row('title: null → "Sea Salt "').waitFor();
    assert.equal(await panel.getByText('has changed since').count(), 0);
  });

  it('marks an exception, and links to its line', async () => {
    await bench.open('numbers.xml');
    await run('Sum.java');
    await row('NumberFormatException').click();
    await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    await panel.getByRole('button', { name: 'Sum.java:4' }).click();
    await page.locator('.statusbar').getByText('Ln 4, Col 1').waitFor();
  });

  it('has its compile errors on the code', async () => {
    await bench.open('plain.xml');
    await run('Typo.java');
    await page.getByRole('button', { name: 'Show Error' }).click();
    await page.locator('.tab.active', { hasText: 'Typo.java' }).waitFor();
    await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
  });
});
