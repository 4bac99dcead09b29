// What the probe is asked to do.
'use strict';
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const inFolder = (name) => join(process.env.XML_TRACE_RUN, name);
const read = (name) => readFileSync(inFolder(name), 'utf8');

/** It is empty in a process that outlives the run. */
const plan = Object.fromEntries(
  (existsSync(inFolder('plan.txt')) ? read('plan.txt') : '')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(/=(.*)/s, 2)),
);

module.exports = { inFolder, plan, read };
