import assert from 'node:assert/strict';
import { runHostSuite } from '../../scripts/lib/host-suite.mjs';

describe('the suite inside VS Code', function () {
  // The first run also installs VS Code and a browser.
  this.timeout(600_000);

  for (const host of ['desktop', 'web']) {
    it(`passes in the ${host} extension host`, async () => {
      const report = await runHostSuite(host, { timeout: 240_000 });
      for (const { title, error } of report.results)
        console.log(`      ${error ? '✗' : '✔'} ${title}${error ? `: ${error}` : ''}`);
      assert.equal(report.host, host);
      assert.notEqual(report.results.length, 0);
      assert.deepEqual(
        report.results.filter(({ error }) => error),
        [],
      );
    });
  }
});
