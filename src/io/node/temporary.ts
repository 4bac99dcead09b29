/** Files and folders that must not outlive the process. */
import { rmSync } from 'node:fs';
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const paths = new Set<string>();
let ownsSignals = false;

const remove = (path: string): void => rmSync(path, { recursive: true, force: true });
const removeAll = (): void => paths.forEach(remove);
const exitOn = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);

/** A listener makes a signal wait for the event loop, so there is one only while it is needed. */
function listen(method: 'on' | 'off'): void {
  process[method]('exit', removeAll);
  if (ownsSignals) for (const signal of SIGNALS) process[method](signal, exitOn);
}

/** For a program that has its process to itself: a signal, too, then leaves nothing behind. */
export function cleanUpOnSignals(): void {
  ownsSignals = true;
}

/** Has `path` removed when the process ends. The result removes it now. */
export function temporary(path: string): () => void {
  if (paths.size === 0) listen('on');
  paths.add(path);
  return () => {
    remove(path);
    if (paths.delete(path) && paths.size === 0) listen('off');
  };
}
