// Runs the in-host suite in the desktop VS Code, which @vscode/test-electron downloads.
import { runTests } from '@vscode/test-electron';
import { buildHostSuite } from './lib/host-suite.mjs';
import { createWorkspace } from './lib/workbench.mjs';

const { extension, tests } = buildHostSuite('desktop');
const workspace = createWorkspace();
try {
  await runTests({
    extensionDevelopmentPath: extension,
    extensionTestsPath: tests,
    launchArgs: [workspace.folder, '--disable-extensions', '--disable-workspace-trust'],
  });
} finally {
  workspace.remove();
}
