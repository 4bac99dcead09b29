import type { StartWorker } from '../libxml/protocol';

/** Starts dist/libxml.js, which is at `path`, in a thread. */
export function nodeWorker(path: string): StartWorker {
  return async (hear) => {
    const { MessageChannel, Worker } = await import('node:worker_threads');
    // The script also serves browsers, so it is given what a web worker has.
    const prelude = `
      const { workerData: { path, port } } = require('node:worker_threads');
      globalThis.self = port;
      require(path);`;
    const { port1: near, port2: port } = new MessageChannel();
    const worker = new Worker(prelude, {
      eval: true,
      execArgv: [],
      workerData: { path, port },
      transferList: [port],
    });
    near.on('message', hear).unref();
    worker.on('error', ({ message }: Error) =>
      hear({ failure: `its worker failed (${message.split('\n')[0]})` }),
    );
    worker.unref();
    return { post: (job) => near.postMessage(job), end: () => void worker.terminate() };
  };
}
