/** Which elements are the records. */
import { UserError } from '../../io/user-error';
import type { PathNode } from '../structure/path-node';
import type { Structure } from '../structure/structure';
import { tooManyPaths } from '../structure/warnings';
import { guessRecord } from './guess';

export interface Selection {
  /** The one path, or the pattern that found several. */
  readonly path: string;
  /** One or more, in order of first appearance. */
  readonly paths: readonly PathNode[];
}

/** The records at a path or pattern, or else the guess. Throws if there are none, or the cap hides some. */
export function select(structure: Structure, choice?: string | PathNode): Selection {
  const paths =
    typeof choice === 'string'
      ? findPaths(structure, choice)
      : [choice ?? guessRecord(structure) ?? []].flat();
  if (paths.length === 0) throw new UserError('The document has no elements.');
  const path = paths.length > 1 && typeof choice === 'string' ? choice : paths[0].path;
  const needed = [...ancestorsOf(paths), ...within(paths)];
  if (needed.some(({ truncated }) => truncated)) throw tooManyPaths(`some fields of ${path}`);
  return { path, paths };
}

/** The elements around any of `paths`. */
export const ancestorsOf = (paths: readonly PathNode[]): Set<PathNode> =>
  new Set(paths.flatMap(({ parent }) => parent?.lineage ?? []));

/** `paths` and all below them. */
export function within(paths: readonly PathNode[]): Set<PathNode> {
  const nodes = new Set<PathNode>();
  for (const path of paths) {
    if (!nodes.has(path)) for (const node of path.subtree()) nodes.add(node);
  }
  return nodes;
}

function findPaths(structure: Structure, path: string): PathNode[] {
  const elements = structure.paths.filter(({ isAttribute }) => !isAttribute);
  const steps = path.split('/').filter(Boolean);
  const exact = /\/\/[^/]/.test(path) ? undefined : exactPath(elements, steps);
  if (exact) return [exact];
  const pattern = path.startsWith('/') ? path : `//${path}`;
  if (/\/\/|\*/.test(pattern) && steps.length > 0) {
    if (structure.omitted > 0) throw tooManyPaths(`some records at ${path}`);
    const found = elements.filter(matcher(pattern));
    if (found.length > 0) return found;
  }
  const similar =
    elements.find(({ localName }) => localName === steps.at(-1)) ?? guessRecord(structure);
  throw new UserError(
    `No element has the path ${path}.${similar ? ` Did you mean ${similar.path}?` : ''}`,
  );
}

function exactPath(elements: PathNode[], steps: string[]): PathNode | undefined {
  const asDeep = elements.filter(({ depth }) => depth === steps.length);
  return (['qName', 'localName'] as const)
    .map((key) => asDeep.find(({ lineage }) => lineage.every((node, i) => node[key] === steps[i])))
    .find(Boolean);
}

/** A test for elements, which must be given each parent before its children. */
function matcher(pattern: string): (node: PathNode) => boolean {
  const steps = Array.from(pattern.matchAll(/(\/+)([^/]+)/g), ([, slashes, name]) => ({
    name,
    atAnyDepth: slashes.length > 1,
  }));
  /** For each element, the possible numbers of steps that its path has matched. */
  const progress = new Map<PathNode | undefined, Set<number>>();
  return (node) => {
    const met = new Set<number>();
    for (const count of progress.get(node.parent) ?? [0]) {
      const step = steps.at(count);
      if (step?.atAnyDepth) met.add(count);
      if (step && ['*', node.qName, node.localName].includes(step.name)) met.add(count + 1);
    }
    progress.set(node, met);
    return met.has(steps.length);
  };
}
