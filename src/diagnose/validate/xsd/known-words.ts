import type { SchemaFile } from './schema-file';

type Kind = 'elements' | 'attributes' | 'values';

const gathered = new WeakMap<readonly SchemaFile[], Partial<Record<Kind, Set<string>>>>();

/** The local names, or the enumerated values, that any file of a schema has. */
export function knownIn(files: readonly SchemaFile[], kind: Kind): ReadonlySet<string> {
  const words = gathered.get(files) ?? {};
  gathered.set(files, words);
  return (words[kind] ??= new Set(files.flatMap((file) => [...file[kind]])));
}
