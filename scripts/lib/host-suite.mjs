import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { startServer } from './browser-vscode.mjs';
import { launchChromium } from './chromium.mjs';
import { FOR_NODE, FOR_WEB } from './targets.mjs';
import { GIVE_UP, eventually } from './waiting.mjs';
import { createWorkspace } from './workbench.mjs';

/** The files of test/editor/host/suites that run. HOST_SUITES names some, as in `problems,features`. */
const SUITES =
  process.env.HOST_SUITES ??
  readdirSync('test/editor/host/suites')
    .map((name) => name.replace('.ts', ''))
    .join();

const HOSTS = {
  desktop: { without: 'browser', options: { ...FOR_NODE, external: ['vscode', 'mocha'] } },
  web: { without: 'main', options: { ...FOR_WEB, alias: { mocha: 'mocha/mocha.js' } } },
};

/**
 * Copies the built extension for one host, and bundles a suite into it. The copy lacks the
 * other host's entry, because in a browser VS Code 1.100 ignores `extensionDevelopmentKind`.
 */
export function buildHostSuite(host, entry = 'test/editor/host/index.ts') {
  const { without, options } = HOSTS[host];
  const extension = resolve('.cache', 'host-suite', host);
  rmSync(extension, { recursive: true, force: true });
  for (const name of ['dist', 'media', 'samples'])
    cpSync(name, join(extension, name), { recursive: true });
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(
    join(extension, 'package.json'),
    JSON.stringify({ ...manifest, [without]: undefined }),
  );
  const tests = join(extension, 'tests.js');
  buildSync({
    ...options,
    entryPoints: [entry],
    outfile: tests,
    define: { 'process.env.HOST_SUITES': JSON.stringify(SUITES) },
  });
  return { extension, tests };
}

/** Runs a suite in the browser's VS Code, and gives what it leaves in the workspace's results.json. */
export async function runHostSuite(host, { entry, files, timeout }) {
  const { extension, tests } = buildHostSuite(host, entry);
  const workspace = createWorkspace(files);
  const browser = await launchChromium();
  const server = await startServer({ data: workspace.data });
  try {
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    page.setDefaultTimeout(GIVE_UP);
    await page.goto(
      server.addressOf(workspace.folder, {
        extensionDevelopmentPath: server.uriOf(extension),
        extensionTestsPath: server.uriOf(tests),
      }),
    );
    const results = join(workspace.folder, 'results.json');
    return await eventually(() => JSON.parse(readFileSync(results, 'utf8')), timeout);
  } finally {
    await browser.close();
    await server.stop();
    workspace.remove();
  }
}
