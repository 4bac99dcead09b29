/** libxml2 marks the attributes that are IDs and IDREFs, but never compares them. */
import type { Dangling, Fault } from '../protocol';
import type { Heap } from './heap';
import { ATTRIBUTE, ATTRIBUTE_TYPES } from './structs';
import type { Tree } from './tree';

const tokensOf = (value: string): string[] => value.match(/[^ \t\r\n]+/g) ?? [];

/** In a list of a union, a number or the like is no IDREF. */
const mayBeName = (token: string): boolean => !/^[\d.-]|[!-,/:-@[-^`{-~]/.test(token);

/**
 * The IDREFs of a validated tree that certainly match no ID. An element's text may be an ID without
 * being marked, and so may any attribute unless the tree `isAllChecked`.
 */
export function danglingIn(heap: Heap, tree: Tree, isAllChecked: boolean): Dangling[] {
  const references: Dangling[] = [];
  tree.elements.forEach((node, element) => {
    for (const attribute of tree.attributesOf(node)) {
      const type = heap.field(attribute, ATTRIBUTE.atype);
      if (type !== ATTRIBUTE_TYPES.idref && type !== ATTRIBUTE_TYPES.idrefs) continue;
      for (const id of tokensOf(tree.valueOf(attribute)).filter(mayBeName))
        references.push({ element, attribute: tree.nameOf(attribute), id });
    }
  });
  const unmatched = new Set(references.map(({ id }) => id));
  for (const node of tree.elements) {
    if (unmatched.size === 0) break;
    const ids = tree.attributesOf(node).filter((attribute) => {
      const type = heap.field(attribute, ATTRIBUTE.atype);
      return type === ATTRIBUTE_TYPES.id || (!type && !isAllChecked);
    });
    for (const id of ids) for (const token of tokensOf(tree.valueOf(id))) unmatched.delete(token);
    unmatched.delete(tree.valueOf(node).trim());
  }
  return references.filter(({ id }) => unmatched.has(id));
}

/** libxml2 says of a repeated ID only that it is not of its type. */
export function withFirstIds(heap: Heap, tree: Tree, faults: Fault[]): Fault[] {
  if (!faults.some(({ builtIn }) => builtIn === 'ID')) return faults;
  const firsts = new Map<string, Fault['firstId']>();
  tree.elements.forEach((node, element) => {
    for (const attribute of tree.attributesOf(node))
      if (heap.field(attribute, ATTRIBUTE.atype) === ATTRIBUTE_TYPES.id)
        firsts.set(tree.valueOf(attribute).trim(), { element, attribute: tree.nameOf(attribute) });
  });
  return faults.map((fault) => {
    const id = fault.builtIn === 'ID' && /: '([^']*)' is not a valid/.exec(fault.message)?.[1];
    return id ? { ...fault, firstId: firsts.get(id.trim()) } : fault;
  });
}
