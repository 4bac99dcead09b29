import type { Reply, StartWorker } from './protocol';

/**
 * Starts dist/libxml.js in a browser. `script` reads it when it is first needed. It goes by its text,
 * because VS Code's `Worker` refuses some of the schemes at which an extension can be installed.
 */
export function webWorker(script: () => PromiseLike<Uint8Array | string>): StartWorker {
  let url: string | undefined;
  return async (hear) => {
    url ??= URL.createObjectURL(
      new Blob([(await script()) as BlobPart], { type: 'text/javascript' }),
    );
    const worker = new Worker(url, { name: 'libxml2' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => hear(data);
    worker.onerror = ({ message }) =>
      hear({ failure: message ? `its worker failed (${message})` : 'this host refuses workers' });
    return { post: (job) => worker.postMessage(job), end: () => worker.terminate() };
  };
}
