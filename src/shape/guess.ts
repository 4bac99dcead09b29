import type { PathNode, Structure } from './structure';

const weight = (node: PathNode): number =>
  node.subtree().reduce((sum, { count }) => sum + count, 0);

/** The outermost elements below `node` that repeat. */
function repeatedBelow(node: PathNode): PathNode[] {
  return node.children.flatMap((child) => (child.most > 1 ? [child] : repeatedBelow(child)));
}

/**
 * The repeated element that holds most of the document. If it only groups other repeated elements
 * that have fields of their own, it is those: a brand's products, not the brand.
 */
export function guessRecord({ document }: Structure): PathNode | undefined {
  let record =
    repeatedBelow(document)
      .sort((a, b) => weight(b) - weight(a))
      .at(0) ?? document.children.at(0);
  while (record) {
    const group: PathNode = record;
    const inner = repeatedBelow(group).at(0);
    if (!inner || inner.subtree().length < 3) break;
    const carried = new Set([
      ...inner.subtree(),
      ...inner.lineage.flatMap((each) => (each.hasText ? [] : [each, ...each.attributes])),
    ]);
    if (!group.subtree().every((node) => carried.has(node))) break;
    record = inner;
  }
  return record;
}
