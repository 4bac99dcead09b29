import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Inflate } from '../gzip';

/** A failure on either side comes out of the iteration. */
export const inflate: Inflate = (chunks) =>
  pipeline(
    Readable.from(chunks, { objectMode: false }),
    createGunzip({ chunkSize: 0x10000 }),
    () => {},
  );
