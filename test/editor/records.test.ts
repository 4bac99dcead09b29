/** The Structure and Records tabs of the packaged extension, on values that a table could misrepresent. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, openWorkbench } from '../../scripts/lib/workbench.mjs';

const ORDERS = `<!DOCTYPE orders SYSTEM "orders.dtd">
<orders>
  <order id="K&ouml;ln">
    <due>-.5</due><rush/>
    <line><sku>pen</sku><n>1</n><n>2</n></line>
    <line><sku>ink</sku></line>
    <line><sku>pad</sku><n>3</n></line>
  </order>
  <order id="Bonn"><due>5&ndash;7</due></order>
</orders>`;

const WARNING = /&ouml; and any others like it are kept as written.*xmlTrace\.external/;

describe('tables in the panel', function () {
  let bench, page, panel;

  before(async function () {
    this.timeout(600_000);
    bench = await openWorkbench({
      files: { 'orders.xml': ORDERS },
      viewport: { width: 1700, height: 700 },
    });
    ({ page, panel } = bench);
    await bench.open('orders.xml');
  });
  after(() => bench?.close());

  const row = (text) => panel.locator('.body [role=row]').filter({ hasText: text }).first();

  it('keep unread references in the outline', async () => {
    await bench.run('Go to Symbol in Editor...');
    await page.locator('.quick-input-list').getByText('order K&ouml;ln').first().click();
  });

  it('keep unread references in the structure, and say so', async () => {
    await page.locator('.editor-actions').getByRole('button', { name: 'Show Events' }).click();
    await panel.getByRole('tab', { name: 'Structure' }).click();
    await row('K&ouml;ln').waitFor();
    await panel.getByText(WARNING).waitFor();
  });

  it('show flags and nested lists', async () => {
    await panel.getByRole('tab', { name: 'Records' }).click();
    await row('5&ndash;7').waitFor();
    await panel.getByText(WARNING).waitFor();
    assert.equal(await panel.getByText('cannot be exported').count(), 0);
    await page.screenshot({ path: '.cache/screenshots/nested-records.png' });
    assert.match(
      await row('pen').innerText(),
      /K&ouml;ln\s+-\.5\s+true\s+pen \| ink \| pad\s+\[1 \| 2\] \| \[\] \| \[3\]/,
    );
  });

  it('export the same, with the warning', async () => {
    await panel.getByRole('button', { name: 'Export' }).click();
    await panel.getByRole('menuitem', { name: 'Export as CSV' }).click();
    await eventually(async () => (await bench.input.inputValue()).endsWith('orders-records.csv'));
    await page.keyboard.press('Enter');
    const csv = await eventually(() =>
      readFileSync(join(bench.folder, 'orders-records.csv'), 'utf8'),
    );
    assert.deepEqual(csv.trim().split('\r\n'), [
      'id,due,rush,line/sku,line/n',
      '"K&ouml;ln",-.5,true,"[""pen"",""ink"",""pad""]","[[""1"",""2""],[],[""3""]]"',
      'Bonn,"5&ndash;7",,,',
    ]);
    await page.locator('.notifications-toasts').getByText(WARNING).waitFor();
  });
});
