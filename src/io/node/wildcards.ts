import { existsSync, readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';

const WILDCARD = /[*?]/;

/**
 * The files that a name with `*` or `?` stands for, since no shell on Windows expands those. A name
 * that exists, or that matches nothing, stands for itself.
 */
export function expandWildcards(name: string): string[] {
  if (!WILDCARD.test(name) || existsSync(name)) return [name];
  const { root } = parse(name);
  let paths = [root];
  for (const step of name.slice(root.length).split(sep === '/' ? '/' : /[\\/]/)) {
    paths = paths.flatMap((folder) => matches(folder, step).map((each) => join(folder, each)));
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [name];
}

function matches(folder: string, step: string): string[] {
  if (!WILDCARD.test(step)) return [step];
  const source = step
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const pattern = new RegExp(`^${source}$`, process.platform === 'win32' ? 'iu' : 'u');
  try {
    return readdirSync(folder || '.')
      .filter((each) => pattern.test(each))
      .sort();
  } catch (error) {
    // An earlier step may match files as well as folders.
    if (['ENOTDIR', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}
