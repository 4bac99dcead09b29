import type { NamespaceNode, NodeSet } from '../../io/libxml/protocol';
import type { Range } from '../../parser/text';
import { literal, type Names } from './names';
import type { NodeName, NodeType, Nodes } from './nodes';

export interface Match extends Range {
  readonly type: NodeType | 'namespace';
  /** It selects just this node, in a query with the same prefixes. */
  readonly path: string;
  readonly value: string;
}

const LEAF_TESTS: Partial<Record<NodeType, string>> = {
  text: 'text()',
  comment: 'comment()',
  instruction: 'processing-instruction()',
};

/** The union of some node sets, in document order. Paths and values are made on demand. */
export class Matches {
  /** Node indexes. A namespace node has no index, so it gets its element's plus a fraction. */
  private readonly order: Float64Array;
  private readonly namespaces = new Map<number, NamespaceNode>();

  constructor(
    sets: readonly NodeSet[],
    private readonly nodes: Nodes,
    private readonly names: Names,
  ) {
    const declared = sets.flatMap(({ namespaces }) => namespaces);
    const prefixes = [...new Set(declared.map(({ prefix }) => prefix))].sort();
    for (const node of declared) {
      const fraction = (prefixes.indexOf(node.prefix) + 1) / (prefixes.length + 1);
      this.namespaces.set(node.element + fraction, node);
    }
    const lists = [...sets.map(({ indexes }) => indexes), [...this.namespaces.keys()]];
    const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const list of lists) {
      all.set(list, filled);
      filled += list.length;
    }
    this.order = all.sort().filter((each, i) => each !== all[i - 1]);
  }

  get count(): number {
    return this.order.length;
  }

  /** A value that is longer than `most` may lack its end. */
  at(row: number, most?: number): Match {
    const index = this.order[row];
    const range = this.rangeAt(row);
    const namespace = this.namespaces.get(index);
    if (!namespace) {
      const value = this.nodes.valueOf(index, most);
      return { type: this.nodes.typeOf(index), path: this.pathOf(index), value, ...range };
    }
    const { element, prefix, uri } = namespace;
    const path = `${this.pathOf(element)}/namespace::${prefix || `*[name()=${literal('')}]`}`;
    return { type: 'namespace', path, value: uri, ...range };
  }

  rangeAt(row: number): Range {
    const namespace = this.namespaces.get(this.order[row]);
    return namespace
      ? this.nodes.rangeOfNamespace(namespace.element, namespace.prefix)
      : this.nodes.rangeOf(this.order[row]);
  }

  /** The names of the elements and attributes among them. */
  distinctNames(): NodeName[] {
    const names = new Set<NodeName | undefined>();
    for (const index of this.order) names.add(this.nodes.names[index]);
    return [...names].filter((name) => name !== undefined);
  }

  private pathOf(index: number): string {
    let path = '';
    for (let each = index; each > 0; each = this.nodes.parentOf(each))
      path = `/${this.stepTo(each)}${path}`;
    return path || '/';
  }

  private stepTo(index: number): string {
    const { nodes } = this;
    const [type, name] = [nodes.typeOf(index), nodes.names[index]];
    const test = name ? this.names.testOf(name, type === 'element') : (LEAF_TESTS[type] ?? '');
    if (type === 'attribute') return `@${test}`;
    return name && nodes.parentOf(index) === 0 ? test : `${test}[${nodes.ordinalOf(index)}]`;
  }
}
