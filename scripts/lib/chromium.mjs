import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  join(process.env.PROGRAMFILES ?? '', 'Google', 'Chrome', 'Application', 'chrome.exe'),
];

function find() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

function obtain() {
  const isDebianRoot = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  const command = isDebianRoot
    ? 'apt-get update -qq && apt-get install -y -qq chromium'
    : 'npx playwright-core install --no-shell chromium';
  console.error(`There is no Chromium or Chrome here. Running: ${command}`);
  try {
    execSync(command, {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  } catch {
    return undefined;
  }
  return find();
}

/** Installs a browser if there is none. */
export function chromiumPath() {
  const executablePath = process.env.CHROME_PATH || (find() ?? obtain());
  if (!executablePath || !existsSync(executablePath)) {
    throw new Error(
      'The editor tests need Chromium or Chrome. Install one, and put it on PATH or name it in CHROME_PATH.',
    );
  }
  return executablePath;
}

/** A headless browser that can reach nothing but localhost. */
export function launchChromium() {
  return chromium.launch({
    executablePath: chromiumPath(),
    args: [
      '--disable-background-networking',
      '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE localhost',
    ],
  });
}
