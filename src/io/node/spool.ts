import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Spooled } from '../disk';
import { fileBytes } from './file-bytes';
import { temporary } from './temporary';

/** Puts bytes that come only once into a temporary file, which goes at the latest when the process ends. */
export async function spool(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<Spooled & { path: string }> {
  const folder = await mkdtemp(join(tmpdir(), 'xml-trace-'));
  const dispose = temporary(folder);
  try {
    const path = join(folder, 'input.xml');
    await writeFile(path, chunks);
    return { bytes: await fileBytes(path), path, dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}
