import type { PathNode } from '../structure/path-node';
import { ancestorsOf } from './selection';

/**
 * The own fields of the elements around some records: their text, and what they hold once beside the
 * records. What repeats is a table of its own, which would put the whole document in each row.
 */
export class ParentFields {
  /** The elements that are fields, or lead to some. */
  readonly elements = new Set<PathNode>();
  /** Those of them whose text is part of a value. */
  readonly texts = new Set<PathNode>();
  /** The ancestors that have any. */
  readonly owners = new Set<PathNode>();
  /** What is left out because it repeats. */
  readonly repeated: PathNode[] = [];
  private readonly others: Set<PathNode>;

  constructor(records: readonly PathNode[]) {
    const ancestors = ancestorsOf(records);
    this.others = new Set([...ancestors, ...records]);
    for (const ancestor of ancestors) {
      if (this.addChildren(ancestor) || ancestor.hasText) this.owners.add(ancestor);
    }
  }

  /** Returns whether there were any. */
  private addChildren({ children }: PathNode): boolean {
    return children.filter((child) => !this.others.has(child) && this.add(child)).length > 0;
  }

  private add(node: PathNode): boolean {
    if (node.most > 1) {
      this.repeated.push(node);
      return false;
    }
    if (node.hasText) {
      for (const each of node.subtree()) {
        this.elements.add(each);
        this.texts.add(each);
      }
      return true;
    }
    const isNeeded =
      this.addChildren(node) || node.attributes.length > 0 || node.children.length === 0;
    if (isNeeded) this.elements.add(node);
    return isNeeded;
  }
}
