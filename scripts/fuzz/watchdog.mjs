// A thread that is told each input as its turn begins, and ends the process if one takes too long.
import { writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';

const PATIENCE_MS = 10_000;

function giveUp(input) {
  const path = join(workerData, 'hang.xml');
  writeFileSync(path, input);
  writeSync(2, `${path}: no end after ${PATIENCE_MS} ms\n`);
  process.kill(process.pid, 'SIGKILL');
}

let timer;
parentPort.on('message', (input) => {
  clearTimeout(timer);
  if (input) timer = setTimeout(giveUp, PATIENCE_MS, input);
});
