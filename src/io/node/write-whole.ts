import { renameSync, statSync, type Stats } from 'node:fs';
import { access, constants, open, readlink, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { SourceChanged } from '../bytes';
import type { Chunks } from '../disk';
import { temporary } from './temporary';

/**
 * Streams into a file beside `path` and then renames it, so a failure leaves what was there. A link
 * stays a link, and a file keeps its permissions. If another program changes the file meanwhile,
 * that change stays, and this rejects with SourceChanged.
 */
export async function writeWhole(path: string, chunks: Chunks): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  // A device or a pipe cannot be replaced, only written to.
  if (old && !old.isFile()) return writeFile(path, chunks);
  if (old) await access(path, constants.W_OK);

  const target = await linkTarget(path);
  const partial = `${target}.${crypto.randomUUID().slice(0, 8)}.partial`;
  const remove = temporary(partial);
  try {
    await writeLike(old, partial, chunks);
    replaceUnchanged(old, partial, target);
  } finally {
    remove();
  }
}

const VERSION = ['ino', 'size', 'mtimeMs', 'ctimeMs'] as const;

/** No system renames on a condition. Synchronous calls keep the gap after the check as short as it can be. */
function replaceUnchanged(old: Stats | undefined, partial: string, target: string): void {
  const now = statSync(target, { throwIfNoEntry: false });
  if (VERSION.some((field) => now?.[field] !== old?.[field]))
    throw new SourceChanged('The file has changed on disk, so it was not replaced.');
  renameSync(partial, target);
}

async function writeLike(old: Stats | undefined, path: string, chunks: Chunks): Promise<void> {
  const file = await open(path, 'wx', old && 0o600);
  try {
    await writeFile(file, chunks);
    if (old) {
      // Only root may give a file away.
      await file.chown(old.uid, old.gid).catch(() => {});
      await file.chmod(old.mode);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Where links lead, also if nothing is there yet. A circle of links has made `stat` fail before. */
async function linkTarget(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : linkTarget(resolve(await realpath(dirname(path)), link));
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}
