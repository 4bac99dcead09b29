const keyOf = (isAttribute: boolean, uri: string, localName: string): string =>
  `${isAttribute ? '@' : ''}${localName} ${uri}`;

/** All the elements, or attributes, that share a path. Names are compared by namespace, not prefix. */
export class PathNode {
  count = 0;
  /** The most occurrences in one parent. */
  most = 0;
  /** The occurrences that hold a value: each attribute, and each element with text of its own. */
  values = 0;
  sample = '';
  /** Some occurrence holds text that is not all white space. */
  hasText = false;
  /** Some occurrence has no attribute. */
  lacksAttributes = false;
  /** The cap left out some path directly below this one. */
  truncated = false;
  readonly children: PathNode[] = [];
  readonly attributes: PathNode[] = [];
  readonly depth: number;
  /** Its place among the nodes of its tree, in the order in which they were made. */
  readonly number: number;

  private readonly tree: { size: number };
  private readonly byLocalName = new Map<string, PathNode[]>();
  private readonly laterNamesakes = new Map<string, PathNode>();
  private lastFound: PathNode | undefined = undefined;
  /** The sibling that was last found after this one. */
  private next: PathNode | undefined = undefined;
  /** How many parents contain this node, which parent is being read, and the occurrences in that one. */
  private parents = 0;
  private currentParent = -1;
  private inParent = 0;
  private leastBefore = Infinity;
  private lastWithValue = 0;

  constructor(
    readonly parent: PathNode | undefined,
    readonly isAttribute: boolean,
    readonly uri: string,
    readonly localName: string,
    /** As first written. */
    readonly qName: string,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.tree = parent?.tree ?? { size: 0 };
    this.number = this.tree.size++;
  }

  /** The fewest occurrences in one parent. */
  get least(): number {
    return this.parents < (this.parent?.count ?? 0) ? 0 : Math.min(this.leastBefore, this.inParent);
  }

  get step(): string {
    return this.isAttribute ? `@${this.qName}` : this.qName;
  }

  /** From the root element down to this. */
  get lineage(): PathNode[] {
    return this.parent ? [...this.parent.lineage, this] : [];
  }

  get path(): string {
    return this.lineage.map(({ step }) => `/${step}`).join('');
  }

  find(isAttribute: boolean, uri: string, localName: string): PathNode | undefined {
    // Siblings usually keep their order, so first try the one that came next the last time.
    const last = this.lastFound;
    const guess = last?.next;
    const node = guess?.is(isAttribute, uri, localName)
      ? guess
      : this.lookUp(isAttribute, uri, localName);
    if (last && node !== guess) last.next = node;
    if (node !== last) this.lastFound = node;
    return node;
  }

  private lookUp(isAttribute: boolean, uri: string, localName: string): PathNode | undefined {
    const first = this.byLocalName.get(localName)?.[0];
    if (!first || first.is(isAttribute, uri, localName)) return first;
    return this.laterNamesakes.get(keyOf(isAttribute, uri, localName));
  }

  private is(isAttribute: boolean, uri: string, localName: string): boolean {
    return this.localName === localName && this.uri === uri && this.isAttribute === isAttribute;
  }

  /** The children and attributes with that name, in any namespace. */
  named(localName: string): readonly PathNode[] {
    return this.byLocalName.get(localName) ?? [];
  }

  add(isAttribute: boolean, uri: string, localName: string, qName: string): PathNode {
    const node = new PathNode(this, isAttribute, uri, localName, qName);
    const namesakes = this.byLocalName.get(localName);
    if (!namesakes) this.byLocalName.set(localName, [node]);
    else {
      namesakes.push(node);
      this.laterNamesakes.set(keyOf(isAttribute, uri, localName), node);
    }
    (isAttribute ? this.attributes : this.children).push(node);
    return node;
  }

  occur(): void {
    const parent = this.parent?.count ?? 0;
    if (parent !== this.currentParent) {
      if (this.parents++ > 0) this.leastBefore = Math.min(this.leastBefore, this.inParent);
      this.currentParent = parent;
      this.inParent = 0;
    }
    this.count++;
    if (this.isAttribute) this.values++;
    this.most = Math.max(this.most, ++this.inParent);
  }

  /** Counts the occurrence being read among `values`, once. */
  hold(): void {
    if (this.lastWithValue === this.count) return;
    this.lastWithValue = this.count;
    this.values++;
  }

  /** This and all below it: each element before its attributes, and those before its children. */
  subtree(): PathNode[] {
    const nodes: PathNode[] = [];
    for (const todo: PathNode[] = [this]; todo.length > 0;) {
      const [node] = todo.splice(-1);
      nodes.push(node);
      todo.push(...[...node.attributes, ...node.children].reverse());
    }
    return nodes;
  }
}
