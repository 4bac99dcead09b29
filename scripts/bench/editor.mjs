// The extension in a real VS Code. It reads the host's memory from /proc, so it needs Linux.
import { readFileSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runHostSuite } from '../lib/host-suite.mjs';
import { realFiles } from '../lib/real-files.mjs';
import { printTable } from '../lib/table.mjs';
import { openWorkbench } from '../lib/workbench.mjs';
import { mb, ms, partsOf, repeated, times } from './measure.mjs';
import { SHAPES } from './scaling.mjs';

export async function host() {
  const paths = realFiles();
  const read = (name) => readFileSync(paths[name]);
  const texts = {
    'gl.xml': read('gl.xml'),
    'kanjidic2.xml': read('kanjidic2.xml'),
    '450 KB of wrong end tags': SHAPES['Wrong end tags'](10),
    'A DTD of 2.7 MB': SHAPES['A long DTD'](10),
  };
  const files = Object.fromEntries(Object.values(texts).map((text, i) => [`typed-${i}.txt`, text]));
  const copied = read('ssg-debian11-ds.xml');
  for (let i = 0; i < 20; i++) files[`copy-${i}.xml`] = copied;
  const { activation, blocks, memory } = await runHostSuite('desktop', {
    entry: 'scripts/bench/in-host.mjs',
    files,
    timeout: 400_000,
  });

  printTable(
    ['In the extension host', 'Measured'],
    [
      ['Activation, with loading the code', ms(activation)],
      ...Object.keys(texts).map((title, i) => [
        `Longest block, opening and typing: ${title}`,
        `${ms(blocks[i].opening)}, ${ms(blocks[i].typing)}`,
      ]),
      [
        'Live memory before, with and after 20 documents of 5.9 MB',
        Object.values(memory).map(mb).join(', '),
      ],
    ],
  );
}

/** The resident memory of the server's extension host. */
function memoryGauge(serverPid) {
  const field = (pid, name) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  const children = readdirSync(`/proc/${serverPid}/task`).flatMap((task) =>
    readFileSync(`/proc/${serverPid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  const hostPid = children.find((pid) =>
    readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('extensionHost'),
  );
  return () => field(hostPid, 'VmRSS') * 1024;
}

const withFault = (megabytes) =>
  repeated('fault-at-end', megabytes, () => {
    const parts = partsOf('kanjidic2.xml');
    return { ...parts, tail: `<planted>salt & pepper</planted>\n${parts.tail}` };
  });

/**
 * The time from `act` until the panel has each of `sights`, a selector with its text. The page
 * keeps watch itself, since polling it from here would take a core from what is being measured.
 */
async function timed({ tab }, act, sights) {
  const watch = await tab.locator('body').evaluateHandle((body, sights) => {
    const { MutationObserver } = body.ownerDocument.defaultView;
    const when = ([selector, text]) =>
      new Promise((seen, missed) => {
        setTimeout(missed, 300_000, new Error(`${selector} never showed ${text}.`));
        const observer = new MutationObserver(() => {
          if (![...body.querySelectorAll(selector)].some((each) => text.test(each.textContent)))
            return;
          observer.disconnect();
          seen(Date.now());
        });
        observer.observe(body, {
          subtree: true,
          childList: true,
          characterData: true,
          attributes: true,
        });
      });
    return { times: Promise.all(sights.map(when)) };
  }, sights);
  const start = Date.now();
  await act();
  return (await watch.evaluate(({ times }) => times)).map((time) => time - start);
}

async function streamed(megabytes) {
  const file = withFault(megabytes);
  const bench = await openWorkbench({ settings: { 'xmlTrace.panel.location': 'editor' } });
  const { page, tab: panel } = bench;
  symlinkSync(resolve(file), join(bench.folder, 'large.xml'));
  await bench.open('catalog.xml');
  await bench.run('XML Trace: Show Events');
  await panel.getByText('74 events').waitFor();
  await page.locator('.explorer-viewlet .pane-header').first().hover();
  await page.getByRole('button', { name: 'Refresh Explorer' }).click();
  await page.waitForTimeout(3000);
  const memory = memoryGauge(bench.server.pid);
  const idle = memory();
  let peak = idle;
  const timer = setInterval(() => (peak = Math.max(peak, memory())), 50);

  await page.getByRole('treeitem', { name: 'large.xml' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Show Events' }).hover();
  await page.waitForTimeout(500);
  const press = (key) => () => page.keyboard.press(key);
  const [firstRows, pass] = await timed(bench, press('Enter'), [
    ['.row', /startDTD/],
    ['.counts:not(:has(progress))', /1 error/],
  ]);
  const events = (await panel.locator('.counts').innerText()).split(' ')[0];
  await panel.getByRole('row', { name: 'startDTD' }).click();
  const [last] = await timed(bench, press('End'), [['.row.focused', /endDocument/]]);
  await timed(bench, press('Home'), [['.row.focused', /startDocument/]]);
  const [fault] = await timed(bench, press('F8'), [['.row.focused', /fatalError/]]);
  await panel.locator('.excerpt', { hasText: 'salt & pepper' }).waitFor();
  await page.screenshot({ path: `.cache/screenshots/large-${megabytes}.png` });
  const [search] = await timed(bench, () => panel.getByRole('searchbox').fill('planted'), [
    ['.counts:not(:has(progress))', /^\d+ of/],
  ]);
  clearInterval(timer);
  await bench.close();
  const cells = [events, ms(firstRows), ms(pass), ms(last), ms(fault), ms(search), mb(peak - idle)];
  const perByte = pass / statSync(file).size;
  rmSync(file);
  return { cells, perByte };
}

export async function largeFiles() {
  const sizes = [100, 200, 1000];
  const results = [];
  for (const size of sizes) results.push(await streamed(size));
  printTable(
    [
      'The panel',
      'Events',
      'First rows',
      'Pass',
      'Last event',
      'Planted error',
      'Search',
      'Above idle',
      'Per byte',
    ],
    results.map(({ cells, perByte }, i) => [
      `${sizes[i]} MB`,
      ...cells,
      times(perByte / results[0].perByte),
    ]),
  );
}
