import { rename, rm, writeFile } from 'node:fs/promises';

/** Streams into a file beside `path` and then renames it, so a failure leaves what was there. */
export async function writeWhole(
  path: string,
  chunks: AsyncIterable<string | Uint8Array>,
): Promise<void> {
  const partial = `${path}.${crypto.randomUUID().slice(0, 8)}.partial`;
  try {
    await writeFile(partial, chunks, { flag: 'wx' });
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
