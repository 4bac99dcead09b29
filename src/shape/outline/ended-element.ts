import { DomElement } from '../../parser/engine';
import type { Position, Range } from '../../parser/text';
import {
  CHILDREN_BEFORE_TEXT,
  NEARBY_CHILDREN,
  NEARBY_GRANDCHILDREN,
  countOwn,
  labelOf,
  type Sketch,
} from './label';

const NONE: readonly EndedElement[] = [];

/**
 * What the outline keeps of an element once it has ended: a tenth of its DOM. Its positions are plain
 * numbers for that reason.
 */
export class EndedElement implements Sketch {
  readonly name: string;
  /** It is emptied once no label can need it. */
  text: string;
  label = '';
  /** Those that are listed, and the few that may label an ancestor. */
  children = NONE;
  /** For an element without an end tag, how many children are its own, and where they end. */
  meant: { readonly count: number; readonly end: Position } | undefined = undefined;
  /** The label holds only if a sibling has its name. */
  private mustRepeat = false;
  private readonly offset: number;
  private readonly line: number;
  private readonly column: number;
  private readonly tagEndOffset: number;
  private readonly tagEndLine: number;
  private readonly tagEndColumn: number;
  private readonly endOffset: number;
  private readonly endLine: number;
  private readonly endColumn: number;

  constructor(
    { tagName, startTag, range, childNodes }: DomElement,
    readonly isListed: boolean,
  ) {
    this.name = tagName;
    this.text =
      childNodes.slice(0, CHILDREN_BEFORE_TEXT).find(({ kind }) => kind === 'text')?.textContent ??
      '';
    ({ offset: this.offset, line: this.line, column: this.column } = startTag.start);
    ({
      offset: this.tagEndOffset,
      line: this.tagEndLine,
      column: this.tagEndColumn,
    } = startTag.end);
    ({ offset: this.endOffset, line: this.endLine, column: this.endColumn } = range.end);
  }

  get start(): Position {
    return { offset: this.offset, line: this.line, column: this.column };
  }

  get startTag(): Range {
    const end = { offset: this.tagEndOffset, line: this.tagEndLine, column: this.tagEndColumn };
    return { start: this.start, end };
  }

  get end(): Position {
    return { offset: this.endOffset, line: this.endLine, column: this.endColumn };
  }

  /** Listing the later children as siblings keeps the outline still while an element is typed. */
  noteUnclosed(children: readonly EndedElement[]): void {
    const count = countOwn(
      this.start,
      children.map(({ start }) => start),
    );
    if (count < children.length)
      this.meant = { count, end: children[count - 1]?.end ?? this.startTag.end };
  }

  findLabel(
    element: DomElement,
    children: readonly EndedElement[],
    names: readonly string[],
  ): void {
    const { attributes, parentNode } = element;
    const nearby = children
      .slice(0, Math.min(this.meant?.count ?? Infinity, NEARBY_CHILDREN))
      .map((child, index) => child.sketch(index === 0 ? NEARBY_GRANDCHILDREN : 0));
    const around = {
      attributes,
      firstWritten: attributes.find(({ ranges }) => ranges),
      isRoot: !(parentNode instanceof DomElement),
      isRepeated: () => (this.mustRepeat = true),
    };
    this.label = labelOf({ ...this.sketch(0), children: nearby }, around, names);
  }

  /** Call last. `index` is its place among its siblings. */
  keep(children: readonly EndedElement[], index: number): void {
    const labelling = index === 0 ? NEARBY_GRANDCHILDREN : 0;
    if (index >= NEARBY_CHILDREN) this.text = '';
    for (const child of children.slice(labelling)) child.text = '';
    const kept = children.filter(({ isListed }, i) => isListed || i < labelling);
    // `filter` leaves unused capacity in its array, and a copy does not.
    if (kept.length > 0) this.children = kept.slice();
  }

  /** Call once all the children of an element have ended. */
  static settleLabels(siblings: readonly EndedElement[]): void {
    if (!siblings.some(({ mustRepeat }) => mustRepeat)) return;
    const counts = new Map<string, number>();
    for (const { name } of siblings) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const each of siblings)
      if (each.mustRepeat && counts.get(each.name) === 1) each.label = '';
  }

  private sketch(childCount: number): Sketch {
    const { name, start, text, children } = this;
    return { name, start, text, children: children.slice(0, childCount) };
  }
}
