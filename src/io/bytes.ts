import { UserError } from './user-error';

const CHUNK = 0x10000;

/** Bytes that can be read from any place, such as a file's. */
export interface Bytes {
  readonly size: number;
  /**
   * Exactly `length` bytes. It rejects with SourceChanged if they are no longer what they were.
   * `spare` is the result of an earlier read, and may be overwritten.
   */
  read(position: number, length: number, spare?: Uint8Array): Promise<Uint8Array>;
}

/** The bytes behind a source have changed or gone, so its offsets mean nothing any more. */
export class SourceChanged extends UserError {
  override name = 'SourceChanged';
}

export function bytesInMemory(bytes: Uint8Array): Bytes {
  return {
    size: bytes.length,
    read: (position, length) => Promise.resolve(bytes.subarray(position, position + length)),
  };
}

export async function* chunksOf(bytes: Bytes): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < bytes.size; position += CHUNK)
    yield await bytes.read(position, Math.min(CHUNK, bytes.size - position));
}
