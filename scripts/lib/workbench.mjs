// Drives the installed extension by mouse and keyboard, for the tests, screenshots and benchmark.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { startServer } from './browser-vscode.mjs';
import { launchChromium } from './chromium.mjs';

const CALM = {
  // A tab is tall enough for the rows that most tests look for.
  'xmlTrace.panel.location': 'editor',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.tips.enabled': false,
  'workbench.editor.restoreViewState': false,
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

/** Tries `check` until it neither throws nor gives false, and returns what it gave. */
export async function eventually(check, timeout = 20_000) {
  for (const deadline = Date.now() + timeout; ;) {
    try {
      const result = await check();
      if (result !== false) return result;
      throw new Error(`This never became true: ${check}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await new Promise((later) => setTimeout(later, 50));
  }
}

/** Opens the workbench, and brings each version of VS Code to the same state. */
async function arrive(page, address, untrusted) {
  const timeout = 60_000;
  await page.goto(address);
  if (untrusted) {
    const refusal = page.getByRole('button', { name: /don't trust/i });
    // Only older versions ask, and some time after the status bar has said so.
    await page.addLocatorHandler(refusal, () => refusal.click());
    await page.locator('.statusbar').getByText('Restricted Mode').waitFor({ timeout });
  }
  await page.getByRole('treeitem', { name: 'catalog.xml' }).waitFor({ timeout });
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
  page.setDefaultTimeout(20_000);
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
    const focused = page.locator('.quick-input-list .monaco-list-row.focused');
    await focused.filter({ hasText: label }).waitFor({ timeout });
    await page.keyboard.press('Enter');
  }
  /** The palette closes if something else takes the focus, and lists a command only once it exists. */
  const palette = (text, label) =>
    eventually(async () => {
      if (await input.isVisible()) await page.keyboard.press('Escape');
      await page.keyboard.press('F1');
      await pick(text, label, 3000);
    });

  return {
    ...workspace,
    page,
    server,
    input,
    pick,
    panel: page.frameLocator('iframe.webview').frameLocator('#active-frame'),
    run: (title) => palette(`>${title}`, title),
    goTo: (line, column = 1) => palette(`:${line}:${column}`, `line ${line}`),
    /** The explorer's rows can move under the click, as it notices files that came or went. */
    open: (name) =>
      eventually(async () => {
        await page
          .locator('.explorer-folders-view')
          .getByRole('treeitem', { name, exact: true })
          .dblclick();
        await page.locator('.tab.active', { hasText: name }).waitFor({ timeout: 5000 });
      }),
    clipboard: () => page.evaluate('navigator.clipboard.readText()'),
    close,
  };
}
