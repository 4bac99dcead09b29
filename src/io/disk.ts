import type { ParserOptions } from '../parser';
import type { Bytes } from './byte-source';

/** What only the desktop extension host can do. Paths are those of `file:` URIs. */
export interface Disk {
  readonly resolveEntity: ParserOptions['resolveEntity'];
  open(path: string): Promise<Bytes>;
  /** The file appears only once all of it has been written. */
  write(path: string, chunks: AsyncIterable<string>): Promise<void>;
}
