// Loaded by `--require` before a user's program. It finds each copy of `sax` that the program loads.
// src/handlers/run/probe.ts states what a probe reads and writes.
'use strict';
const Module = require('node:module');
const { pathToFileURL } = require('node:url');
const { isMainThread } = require('node:worker_threads');
const { ANNOUNCE, announcing } = require('./announce.cjs');

function found(SAXParser) {
  require('./watch.cjs').watch(SAXParser);
}

function watchRequire() {
  const { load } = Module.prototype;
  Module.prototype.load = function (filename) {
    const result = load.call(this, filename);
    if (/[\\/](lib[\\/]sax|commonjs[\\/]index(\.min)?)\.js$/.test(filename)) {
      const { SAXParser, SAXStream } = this.exports ?? {};
      if (SAXParser && SAXStream) found(SAXParser);
    }
    return result;
  };
}

/** Only sax 2 is an ES module. Importing 1.x ends in `require`. */
function watchImport() {
  Object.defineProperty(globalThis, Symbol.for(ANNOUNCE), { value: found, configurable: true });
  if (Module.registerHooks)
    Module.registerHooks({ load: (url, context, next) => announcing(url, next(url, context)) });
  else if (isMainThread) Module.register?.('./hooks.mjs', pathToFileURL(__filename));
}

if (process.env.XML_TRACE_RUN) {
  watchRequire();
  watchImport();
}
