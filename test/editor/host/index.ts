/** The suite that runs inside VS Code. It leaves its results in the workspace, for the runner to read. */
import exported from 'mocha';
import * as vscode from 'vscode';
import { GIVE_UP } from '../../../scripts/lib/waiting.mjs';
import { cleanUp, inWorkspace } from './support';

// Mocha's build for browsers exports an instance, and leaves the class in a global.
const Mocha = globalThis.Mocha ?? exported;

export async function run() {
  const results = [];
  function reporter(runner) {
    runner.on('pass', (test) => results.push({ title: test.fullTitle() }));
    runner.on('fail', (test, error) =>
      results.push({
        title: test.fullTitle(),
        error: `${error.message}\n${JSON.stringify(error.actual)}`,
      }),
    );
  }
  const mocha = new Mocha({
    reporter,
    timeout: 2 * GIVE_UP,
    forbidPending: true,
    forbidOnly: true,
  });
  mocha.suite.emit('pre-require', globalThis, '', mocha);
  afterEach(cleanUp);
  for (const name of process.env.HOST_SUITES.split(',')) await import(`./suites/${name}.ts`);

  await vscode.extensions.getExtension('xml-trace.xml-event-trace').activate();
  const failures = await new Promise((done) => mocha.run(done));
  const report = { host: 'WorkerGlobalScope' in globalThis ? 'web' : 'desktop', results };
  await vscode.workspace.fs.writeFile(
    inWorkspace('results.json'),
    new TextEncoder().encode(JSON.stringify(report)),
  );
  if (failures > 0)
    throw new Error(
      JSON.stringify(
        results.filter(({ error }) => error),
        null,
        2,
      ),
    );
}
