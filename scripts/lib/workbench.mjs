// Drives the installed extension by mouse and keyboard, for the tests, screenshots and benchmark.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { startServer } from './browser-vscode.mjs';
import { launchChromium } from './chromium.mjs';
import { GIVE_UP, eventually, retried } from './waiting.mjs';

/** These quiet VS Code itself. The extension's own settings keep their defaults. */
const CALM = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.tips.enabled': false,
  'workbench.editor.restoreViewState': false,
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.autoClosingBrackets': 'never',
  'editor.autoClosingQuotes': 'never',
  'editor.quickSuggestions': { other: 'off' },
  'files.autoSave': 'off',
  'git.enabled': false,
  'merge-conflict.codeLens.enabled': false,
  'merge-conflict.decorators.enabled': false,
};

/** VS Code ties the container of a webview to its editor with this. That of a view has none. */
const IN_EDITOR = '[data-parent-flow-to-element-id]';

export function packagedVsix() {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  return resolve(`${name}-${version}.vsix`);
}

/** A scratch folder whose `workspace` holds the samples and `files`. */
export function createWorkspace(files = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'xml-trace-'));
  const folder = join(scratch, 'workspace');
  cpSync('samples', folder, { recursive: true });
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  const configure = (settings) =>
    write('.vscode/settings.json', JSON.stringify({ ...CALM, ...settings }));
  configure({});
  for (const [name, content] of Object.entries(files)) write(name, content);
  const remove = () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  return { folder, data: join(scratch, 'data'), write, configure, remove };
}

const explorerRow = (page, name) =>
  page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });

/** Opens the workbench, and brings each version of VS Code to the same state. */
async function arrive(page, address, untrusted) {
  await page.goto(address);
  if (untrusted) {
    const refusal = page.getByRole('button', { name: /don't trust/i });
    // Only older versions ask, and some time after the status bar has said so. The default one does,
    // and a key that is pressed just then would answer the question.
    if (process.env.CODE_SERVER_VERSION)
      await page.addLocatorHandler(refusal, () => refusal.click());
    else await refusal.click();
    await page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  }
  await explorerRow(page, 'catalog.xml').waitFor();
  if (await page.locator('.part.auxiliarybar').isVisible())
    await page.getByRole('button', { name: 'Hide Secondary Side Bar' }).click();
}

export async function openWorkbench({
  files,
  settings,
  untrusted,
  viewport = { width: 1280, height: 800 },
} = {}) {
  const workspace = createWorkspace(files);
  workspace.configure(settings);
  const server = await startServer({ data: workspace.data, vsix: packagedVsix(), untrusted });
  const browser = await launchChromium();
  const page = await browser.newPage({
    viewport,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(GIVE_UP);
  async function close() {
    await browser.close();
    await server.stop();
    workspace.remove();
  }
  await arrive(page, server.addressOf(workspace.folder), untrusted).catch(async (error) => {
    await close();
    throw error;
  });

  const input = page.locator('.quick-input-widget input').first();
  /** Types into the quick input that is open, and takes the item called `label`. */
  async function pick(text, label = text, timeout) {
    await input.fill(text, { timeout });
    const rows = page.locator('.quick-input-list .monaco-list-row');
    const focused = rows.and(page.locator('.focused'));
    await focused.filter({ hasText: label }).waitFor({ timeout });
    // A command that was used lately comes first, even if its name only starts with `label`.
    const names = (some) => some.locator('.label-name').allTextContents();
    const exact = (await names(rows)).indexOf(label);
    if (exact < 0 || (await names(focused)).includes(label)) await page.keyboard.press('Enter');
    else await rows.locator('.label-name').nth(exact).click({ timeout });
  }
  /** The palette closes if something else takes the focus, and lists a command only once it exists. */
  const palette = (text, label) =>
    retried(async (timeout) => {
      if (await input.isVisible()) await page.keyboard.press('Escape');
      await page.keyboard.press('F1');
      await pick(text, label, timeout);
    });
  const run = (title) => palette(`>${title}`, title);
  const goTo = (line, column = 1) => palette(`:${line}:${column}`, `line ${line}`);

  /** Drags the upper edge of VS Code's bottom panel to this height of the window. */
  async function raisePanel(top) {
    const part = page.locator('.part.panel');
    await part.waitFor();
    const { x, y, width } = await part.boundingBox();
    await page.mouse.move(x + width / 2, y);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, top);
    await page.mouse.up();
  }

  async function quickFix(line, column, title) {
    await goTo(line, column);
    const fix = page.locator('.action-widget').getByText(title);
    await retried(async (timeout) => {
      // In a list that is open, this key would take the first fix.
      await page.keyboard.press('Escape');
      await page.keyboard.press('Control+.');
      await fix.waitFor({ timeout });
    });
    await page.keyboard.press('Enter');
  }

  /** Changes that were not saved are dropped. */
  async function closeEditors() {
    await run('View: Close All Editor Groups');
    const discard = page.locator('.monaco-dialog-box').getByRole('button', { name: "Don't Save" });
    await eventually(async () => {
      if (await discard.isVisible()) await discard.click();
      return (await page.locator('.tabs-container .tab').count()) === 0;
    });
  }

  const webview = (container) =>
    page.frameLocator(`${container} > iframe.webview`).frameLocator('#active-frame');

  return {
    ...workspace,
    page,
    server,
    input,
    pick,
    run,
    goTo,
    raisePanel,
    quickFix,
    closeEditors,
    /** The page in the docked view. */
    panel: webview(`:not(${IN_EDITOR})`),
    /** The page in an editor tab. */
    tab: webview(IN_EDITOR),
    /** The explorer's rows can move under the click, as it notices files that came or went. */
    open: (name) =>
      retried(async (timeout) => {
        await explorerRow(page, name).dblclick();
        await page.locator('.tab.active', { hasText: name }).waitFor({ timeout });
      }),
    /**
     * The command waits until VS Code has stored its state, as the browser's reload does not. With the
     * focus in a webview, its first key reaches VS Code after all that the page has stored.
     */
    reload: () => Promise.all([page.waitForEvent('load'), run('Developer: Reload Window')]),
    clipboard: () => page.evaluate('navigator.clipboard.readText()'),
    close,
  };
}
