import type * as vscode from 'vscode';
import { bytesInMemory, chunksOf, type Bytes } from '../../io/bytes';
import type { Disk, Spooled } from '../../io/disk';
import { inflateOnWeb, isGzip, unzipped } from '../../io/gzip';
import { Cancelled } from '../../io/pace';
import { UserError } from '../../io/user-error';
import { LARGEST_DOCUMENT } from '../documents';
import { withProgress } from '../editor';
import { limitsFor } from '../settings';

/** The bytes as they are, or what they hold if they are gzip. */
export async function unzip(
  packed: Bytes,
  disk: Disk | undefined,
  uri?: vscode.Uri,
): Promise<Spooled> {
  if (!(await isGzip(packed))) return { bytes: packed };
  const result = await withProgress('Unzipping', (pace, show) => {
    async function* input(): AsyncGenerator<Uint8Array> {
      let read = 0;
      for await (const chunk of chunksOf(packed)) {
        await pace.breathe();
        show((read += chunk.length) / packed.size);
        yield chunk;
      }
    }
    const chunks = unzipped(input(), disk?.inflate ?? inflateOnWeb, limitsFor(uri));
    return disk ? disk.spool(chunks) : gather(chunks);
  });
  if (!result) throw new Cancelled();
  const { bytes, dispose } = result;
  // A read of length 0 checks that the file has not changed, so it goes to the zipped file.
  const read: Bytes['read'] = (position, length, spare) =>
    length > 0 ? bytes.read(position, length, spare) : packed.read(0, 0);
  return { bytes: { size: bytes.size, read }, dispose };
}

async function gather(chunks: AsyncIterable<Uint8Array>): Promise<Spooled> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LARGEST_DOCUMENT)
      throw new UserError(
        'Unzipped, this is over the limit of 50 MB for the web version of VS Code.',
      );
    parts.push(chunk.slice());
  }
  return { bytes: bytesInMemory(new Uint8Array(await new Blob(parts).arrayBuffer())) };
}
