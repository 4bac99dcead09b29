import { join } from 'node:path';
import { Libxml } from '../io/libxml/client';
import { nodeWorker } from '../io/node/node-worker';

/** One for all files, so that a schema is compiled once. */
export const libxml = new Libxml(nodeWorker(join(__dirname, 'libxml.js')));
