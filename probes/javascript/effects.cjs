// What a callback does that can be seen from outside: printing and throwing.
'use strict';
const { isAbsolute } = require('node:path');
const { fileURLToPath } = require('node:url');
const { inspect, types } = require('node:util');

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/;
/** The probe's frames take up this much of the room in a stack trace, at most. */
const OWN_FRAMES = 10;

/** Hears all that goes to standard output and standard error. */
function overhear(listener) {
  for (const stream of [process.stdout, process.stderr]) {
    const { write } = stream;
    stream.write = function (...args) {
      const result = write.apply(this, args);
      listener(args[0]);
      return result;
    };
  }
  Error.stackTraceLimit += OWN_FRAMES;
}

function userFrame(lines) {
  for (const line of lines) {
    const [, place, number] = FRAME.exec(line) ?? [];
    const path = place?.startsWith('file:') ? fileURLToPath(place) : place;
    if (path && isAbsolute(path) && !/[\\/]node_modules[\\/]/.test(path))
      return { path, line: Number(number) };
  }
}

/** Also takes the probe's frames out of the error itself, which the program may go on to print. */
function describeThrown(error) {
  if (!types.isNativeError(error)) {
    const message = typeof error === 'string' ? error : inspect(error);
    return { type: typeof error, message, stack: '' };
  }
  const lines = String(error.stack)
    .split('\n')
    .filter((line) => !FRAME.exec(line)?.[1].startsWith(__dirname));
  const stack = lines.join('\n');
  Reflect.set(error, 'stack', stack);
  return { type: String(error.name), message: String(error.message), stack, at: userFrame(lines) };
}

function rethrow(error) {
  // Without the comment, Node.js would quote this line as the place of an uncaught error.
  throw error; // node-do-not-add-exception-line
}

module.exports = { describeThrown, overhear, rethrow };
