// Opens VS Code with the built extension and a copy of the samples.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startServer } from './lib/browser-vscode.mjs';

const folder = resolve('.cache', 'samples');
const sample = join(folder, 'catalog.xml');
cpSync('samples', folder, { recursive: true });

// On Windows, `code` is a batch file, which only a shell can run.
const shell = process.platform === 'win32';
const code = (...args) =>
  spawnSync('code', shell ? args.map((each) => `"${each}"`) : args, { shell });

if (code('--version').status === 0) {
  process.exitCode = code(`--extensionDevelopmentPath=${resolve('.')}`, folder, sample).status;
} else {
  const server = await startServer({ data: resolve('.cache', 'vscode-data') });
  const payload = { extensionDevelopmentPath: server.uriOf('.'), openFile: server.uriOf(sample) };
  console.log(`Open this address, and run "XML Trace: Open Sample...". Ctrl+C stops the server.\n`);
  console.log(server.addressOf(folder, payload));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit());
}
