/** Running handlers in the packaged extension. */
import assert from 'node:assert/strict';
import { eventually, openWorkbench } from '../../scripts/lib/workbench.mjs';

const handler = (name, body) => `import org.xml.sax.helpers.DefaultHandler;
public class ${name} extends DefaultHandler {
  public void characters(char[] ch, int start, int length) {
    ${body}
  }
}`;

const FILES = {
  'numbers.xml': '<n>seven</n>',
  'Sum.java': handler('Sum', 'Integer.parseInt(new String(ch, start, length));'),
  'Typo.java': handler('Typo', 'nothing();'),
};

describe('a handler in the editor', function () {
  this.timeout(180_000);
  let bench, page, panel;

  before(async function () {
    this.timeout(600_000);
    bench = await openWorkbench({ files: FILES, viewport: { width: 1700, height: 900 } });
    ({ page, panel } = bench);
    page.setDefaultTimeout(60_000);
  });
  after(() => bench?.close());
  afterEach(async function () {
    await page.screenshot({ path: `.cache/screenshots/${this.currentTest.title}.png` });
  });

  const row = (text) => panel.locator('.body [role=row]').filter({ hasText: text }).first();
  const variable = (text) => page.locator('.debug-variables .monaco-list-row', { hasText: text });

  async function run(name) {
    await bench.run('XML Trace: Run Handler...');
    await page.locator('.quick-input-list').getByText(name, { exact: true }).first().waitFor();
    await bench.pick(name);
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
    await panel.getByRole('button', { name: 'Only rows where something happened' }).click();
    await row('inTitle: false → true').waitFor();
    await eventually(async () => assert.equal(await row('artist').count(), 0));
    await panel.getByRole('button', { name: 'Only rows where something happened' }).click();
  });

  it('shows its fields in the debugger, backwards too', async () => {
    await bench.run('View: Focus First Editor Group');
    await bench.goTo(5, 12);
    await page.keyboard.press('Shift+F9');
    await bench.run('XML Trace: Debug Parse');
    await variable('"Salt "').first().waitFor();
    await page
      .locator('.debug-toolbar')
      .getByRole('button', { name: /Step Back/ })
      .click();
    await variable(/title\s*=\s*null/).waitFor();
    await page.keyboard.press('Shift+F5');
    await bench.run('File: Focus on Files Explorer');
  });

  it('is outdated by an edit, and runs again with one key', async () => {
    await bench.run('View: Focus First Editor Group');
    await bench.goTo(5, 12);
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
    await run('Typo.java');
    await page.getByRole('button', { name: 'Show Error' }).click();
    await page.locator('.tab.active', { hasText: 'Typo.java' }).waitFor();
    await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
  });
});
