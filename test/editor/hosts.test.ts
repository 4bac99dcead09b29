import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from '../../scripts/lib/browser-vscode.mjs';
import { launchChromium } from '../../scripts/lib/chromium.mjs';
import { buildHostSuite } from '../../scripts/lib/host-suite.mjs';
import { createWorkspace, eventually } from '../../scripts/lib/workbench.mjs';

describe('the suite inside VS Code', function () {
  // The first run also installs VS Code and a browser.
  this.timeout(600_000);

  for (const host of ['desktop', 'web']) {
    it(`passes in the ${host} extension host`, async () => {
      const { extension, tests } = buildHostSuite(host);
      const workspace = createWorkspace();
      const browser = await launchChromium();
      const server = await startServer({ data: workspace.data });
      try {
        const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
        await page.goto(
          server.addressOf(workspace.folder, {
            extensionDevelopmentPath: server.uriOf(extension),
            extensionTestsPath: server.uriOf(tests),
          }),
        );
        const report = await eventually(
          () => JSON.parse(readFileSync(join(workspace.folder, 'results.json'), 'utf8')),
          240_000,
        );
        for (const { title, error } of report.results)
          console.log(`      ${error ? '✗' : '✔'} ${title}${error ? `: ${error}` : ''}`);
        assert.equal(report.host, host);
        assert.notEqual(report.results.length, 0);
        assert.deepEqual(
          report.results.filter(({ error }) => error),
          [],
        );
      } finally {
        await browser.close();
        await server.stop();
        workspace.remove();
      }
    });
  }
});
