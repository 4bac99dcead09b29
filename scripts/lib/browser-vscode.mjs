// A real VS Code that needs only npm: the server of the code-server package, used from a browser.
import { execSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** VS Code 1.100, the oldest that the manifest allows. */
const VERSION = process.env.CODE_SERVER_VERSION ?? '4.100.3';
/** Newer versions need a newer Node.js than this project does. */
const NODE = process.env.CODE_SERVER_NODE ?? process.execPath;

/** Installs VS Code's server unless it is there, and gives its script. */
export function installServer() {
  const folder = resolve('.cache', `code-server-${VERSION}`);
  const vscode = join(folder, 'node_modules', 'code-server', 'lib', 'vscode');
  if (!existsSync(join(folder, 'installed'))) {
    console.error(`Installing code-server ${VERSION} into .cache, once.`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{}');
    const flags = '--ignore-scripts --omit=dev --no-audit --no-fund --loglevel=error';
    const stdio = ['ignore', 'ignore', 'inherit'];
    execSync(`npm install code-server@${VERSION} ${flags}`, { cwd: folder, stdio });
    execSync(`npm install ${flags}`, { cwd: vscode, stdio });
    writeFileSync(join(folder, 'installed'), '');
  }
  // Its usual launcher needs a native module. This script does not.
  return join(vscode, 'out', 'server-main.js');
}

/** Starts a server on loopback that keeps its state in `data`, with the `vsix` installed if given. */
export async function startServer({ data, vsix, untrusted = false }) {
  const common = [installServer(), '--server-data-dir', data, '--accept-server-license-terms'];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
  if (vsix) {
    const args = [...common, '--install-extension', vsix, '--force'];
    const { stdout, stderr } = spawnSync(NODE, args, { env, encoding: 'utf8' });
    if (!stdout.includes('successfully installed')) {
      throw new Error(`${vsix} was not installed:\n${stdout}${stderr}`);
    }
  }

  const token = randomBytes(16).toString('hex');
  const network = ['--host', '127.0.0.1', '--port', '0', '--connection-token', token];
  const quiet = ['--telemetry-level', 'off', ...(untrusted ? [] : ['--disable-workspace-trust'])];
  // In a process group of its own, so that its extension hosts can be stopped with it.
  const detached = process.platform !== 'win32';
  const server = spawn(NODE, [...common, ...network, ...quiet], { env, detached });
  const kill = () => {
    if (server.exitCode === null && server.signalCode === null)
      process.kill(detached ? -server.pid : server.pid, 'SIGKILL');
  };
  process.once('exit', kill);

  let log = '';
  server.stderr.on('data', (data) => (log += data));
  const port = await new Promise((listening, failed) => {
    server.once('exit', () => failed(new Error(`VS Code's server has stopped:\n${log}`)));
    server.stdout.on('data', (data) => {
      const found = /listening on (\d+)/.exec((log += data));
      if (found) listening(found[1]);
    });
  });

  const remotePath = (path) => pathToFileURL(resolve(path)).pathname;
  return {
    pid: server.pid,
    uriOf: (path) => `vscode-remote://localhost:${port}${remotePath(path)}`,
    /** The address that opens `folder`. `payload` holds VS Code's start-up options. */
    addressOf(folder, payload = {}) {
      const query = new URLSearchParams({
        tkn: token,
        folder: decodeURI(remotePath(folder)),
        payload: JSON.stringify(Object.entries({ skipWelcome: 'true', ...payload })),
      });
      return `http://localhost:${port}/?${query}`;
    },
    async stop() {
      const exited = once(server, 'exit');
      kill();
      await exited;
    },
  };
}
