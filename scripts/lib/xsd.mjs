// What the XML Schema suite and the tests share.
import { buildSync } from 'esbuild';
import { readFileSync, renameSync } from 'node:fs';
import { resolve } from 'node:path';
import { LIBXML } from './targets.mjs';

let built;

/** The path of a fresh build of libxml2's worker. */
export function libxmlScript() {
  if (built) return built;
  built = resolve('.cache/libxml/libxml.js');
  // Tests in another process may be reading it, so it is replaced in one step.
  const outfile = `${built}.${process.pid}`;
  buildSync({ ...LIBXML, entryPoints: ['src/io/libxml/worker/main.ts'], outfile });
  renameSync(outfile, built);
  return built;
}

/** Finds schemas on disk, with no catalog. */
export async function locateOnDisk(location, base) {
  try {
    const url = new URL(location ?? 'none:', base);
    return { url: url.href, content: readFileSync(url) };
  } catch (error) {
    return { code: 'grammar-not-read', message: `${location}: ${error.message}` };
  }
}
