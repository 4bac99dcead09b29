import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ExternalId, ResolvedEntity } from '../../parser';

const LARGEST_ENTITY = 200_000_000;

/** Reads a DTD or entity from a local file. Both ids are URLs, and nothing on a network is followed. */
export function readLocalEntity({ systemId, baseURI }: ExternalId): ResolvedEntity | Error {
  try {
    if (!baseURI?.startsWith('file:'))
      return new Error('only a local document may refer to local files.');
    const hasDrive = /^[a-z]:[\\/]/i.test(systemId);
    if (hasDrive && process.platform !== 'win32')
      return new Error('it is a path on a Windows drive.');
    const url = hasDrive ? pathToFileURL(systemId) : new URL(systemId, baseURI);
    // A host, or a path that starts with two slashes, is a network share on Windows.
    if (url.protocol !== 'file:' || url.host !== '' || url.pathname.startsWith('//'))
      return new Error('only local files are read.');
    const path = fileURLToPath(url);
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > LARGEST_ENTITY)
      return new Error('it is not an ordinary file of at most 200 MB.');
    return { content: readFileSync(path), systemId: url.href };
  } catch (error) {
    return new Error(describeFileError(error));
  }
}

const FILE_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file.',
  EISDIR: 'it is a folder.',
  EACCES: 'permission was denied.',
};

export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_ERRORS[code ?? ''] ?? message;
}
