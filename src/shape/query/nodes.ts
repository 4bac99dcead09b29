/** A document's nodes as XPath sees them, numbered as libxml2's worker numbers them. */
import type { Position, Range } from '../../parser/text';

const TYPES = ['root', 'element', 'attribute', 'text', 'comment', 'instruction'] as const;
export type NodeType = (typeof TYPES)[number];

export interface NodeName {
  readonly uri: string;
  readonly localName: string;
  readonly qName: string;
}

/** The numbers that are kept for each node. A position takes three. */
enum Field {
  Type,
  Parent,
  Ordinal,
  After,
  Start,
  End = 7,
  Count = 10,
}

/** In document order from the root, which is 0. An element's attributes come before its children. */
export class Nodes {
  readonly names: (NodeName | undefined)[] = [];
  /** Where each element declares prefixes, if it does. */
  readonly declarations = new Map<number, Map<string, Range>>();
  private readonly values: string[] = [];
  private fields = new Int32Array(1024 * Field.Count);

  get count(): number {
    return this.values.length;
  }

  /** Returns its index. `ordinal` is its number among the siblings that the same step would match. */
  add(node: {
    type: NodeType;
    parent: number;
    ordinal: number;
    range: Range;
    name?: NodeName;
    value?: string;
  }): number {
    const index = this.count;
    const at = index * Field.Count;
    if (at === this.fields.length) {
      const old = this.fields;
      this.fields = new Int32Array(at * 2);
      this.fields.set(old);
    }
    this.names.push(node.name);
    this.values.push(node.value ?? '');
    this.fields[at + Field.Type] = TYPES.indexOf(node.type);
    this.fields[at + Field.Parent] = node.parent;
    this.fields[at + Field.Ordinal] = node.ordinal;
    this.setPosition(at + Field.Start, node.range.start);
    this.close(index, node.range.end);
    return index;
  }

  /** Makes it hold all the nodes that were added after it. */
  close(index: number, end: Position): void {
    this.fields[index * Field.Count + Field.After] = this.count;
    this.setPosition(index * Field.Count + Field.End, end);
  }

  typeOf(index: number): NodeType {
    return TYPES[this.field(index, Field.Type)];
  }

  parentOf(index: number): number {
    return this.field(index, Field.Parent);
  }

  ordinalOf(index: number): number {
    return this.field(index, Field.Ordinal);
  }

  rangeOf(index: number): Range {
    const at = index * Field.Count;
    return { start: this.position(at + Field.Start), end: this.position(at + Field.End) };
  }

  /** Its string value, or a beginning of it that is longer than `most`. */
  valueOf(index: number, most = Infinity): string {
    let value = this.values[index];
    const after = this.field(index, Field.After);
    for (let each = index + 1; each < after && value.length <= most; each++)
      if (this.typeOf(each) === 'text') value += this.values[each];
    return value;
  }

  /** The declaration that is in force at an element, or the element if none is written. */
  rangeOfNamespace(element: number, prefix: string): Range {
    for (let each = element; each > 0; each = this.parentOf(each)) {
      const range = this.declarations.get(each)?.get(prefix);
      if (range) return range;
    }
    return this.rangeOf(element);
  }

  private field(index: number, field: Field): number {
    return this.fields[index * Field.Count + field];
  }

  private position(at: number): Position {
    return { offset: this.fields[at], line: this.fields[at + 1], column: this.fields[at + 2] };
  }

  private setPosition(at: number, { offset, line, column }: Position): void {
    this.fields[at] = offset;
    this.fields[at + 1] = line;
    this.fields[at + 2] = column;
  }
}
