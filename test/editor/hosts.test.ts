import assert from 'node:assert/strict';
import { runHostSuite } from '../../scripts/lib/host-suite.mjs';

describe('the suite inside VS Code', function () {
  // It is one test here, but dozens there. `runHostSuite` ends a run that hangs.
  this.timeout(0);

  for (const host of ['desktop', 'web']) {
    it(`passes in the ${host} extension host`, async () => {
      const report = await runHostSuite(host, { timeout: 900_000 });
      for (const { title, error } of report.results)
        console.log(`      ${error ? '✗' : '✔'} ${host}: ${title}${error ? `: ${error}` : ''}`);
      assert.equal(report.host, host);
      assert.notEqual(report.results.length, 0);
      assert.deepEqual(
        report.results.filter(({ error }) => error),
        [],
      );
    });
  }
});
