import type { Pace } from '../../io/pace';
import { Recent } from '../../io/recent';
import type { Attribute } from '../../parser';
import { lastAtMost } from '../../parser/bisect';
import { detach } from '../../parser/markup';
import type { Range } from '../../parser/text';
import { KINDS, isDeclaration, type TraceEvent } from '../../trace/event';
import { indexAt, pageAt, type Trace } from '../../trace/trace';
import { attributeLabel, labelOf } from './label';
import { TreeReader, type Census, type Content, type Slot } from './tree-reading';

export interface TreeOptions {
  readonly labelNames: readonly string[];
  /** The most items on one level. */
  readonly width?: number;
  /** Hears how far through the document the counting of some element's children is, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

interface Item {
  /** Made of positions among siblings, so most edits leave it as it is. */
  readonly id: string;
  readonly parent: TreeItem | undefined;
}

export interface ElementItem extends Item {
  readonly kind: 'element';
  readonly name: string;
  /** What tells it from its siblings, or ''. */
  readonly label: string;
  readonly startTag: Range;
  readonly hasChildren: boolean;
  readonly content: Content;
}

/** The children of `owner`, or the roots, from `from` up to `to`. They count from 0. */
interface Siblings {
  readonly owner: ElementItem | undefined;
  readonly from: number;
  readonly to: number;
}

export interface RangeItem extends Item, Siblings {
  readonly kind: 'range';
  readonly first: Pick<ElementItem, 'name' | 'label' | 'startTag'>;
}

export type TreeItem = ElementItem | RangeItem;

const WIDTH = 100;
const CENSUSES_KEPT = 64;
const ROOTS: Content = { page: 0, index: 0, depth: 0 };

export function countElements({ pages }: Trace): number {
  const kind = KINDS.indexOf('element');
  return Math.ceil(pages.reduce((sum, { counts }) => sum + counts[kind], 0) / 2);
}

/**
 * Every element of a finished trace, nested as the parser has it and read on demand. An element's
 * children are counted once, by page. After that, any of them costs the pages that it is on.
 */
export class ElementTree {
  private readonly reader: TreeReader;
  private readonly labelNames: readonly string[];
  private readonly width: number;
  private readonly censuses = new Recent<{ census?: Promise<Census> }>(CENSUSES_KEPT, () => ({}));

  constructor(
    private readonly trace: Trace,
    private readonly options: TreeOptions,
    pace: Pace,
  ) {
    this.reader = new TreeReader(trace, pace);
    this.labelNames = options.labelNames.map((name) => name.toLowerCase());
    this.width = options.width ?? WIDTH;
  }

  /** The items below `parent`, or at the top: elements, or ranges where those would be too many. */
  async children(parent?: TreeItem): Promise<TreeItem[]> {
    const siblings = await this.siblingsBelow(parent);
    const step = this.stepOf(siblings);
    const items: TreeItem[] = [];
    for (let from = siblings.from; from < siblings.to; from += step)
      items.push(await this.item(parent, siblings, from));
    return items;
  }

  /** The innermost element at `offset`, or its ancestor at the depth `deepest`. */
  async elementAt(offset: number, deepest = Infinity): Promise<ElementItem | undefined> {
    const page = pageAt(this.trace, offset);
    const events = await this.reader.events(page);
    const index = indexAt(events, offset);
    const depth = Math.min(deepest, events.at(index)?.element.depth ?? 0);
    let found: ElementItem | undefined;
    for (let level = 0; level < depth; level++) {
      const position = await this.lastChildUpTo(found, { page, index });
      if (position < 0) break;
      found = await this.descend(found, position);
    }
    return found;
  }

  async startTagOf({ content }: ElementItem): Promise<TraceEvent> {
    return (await this.reader.events(content.page))[content.index - 1];
  }

  private censusOf(owner: ElementItem | undefined): Promise<Census> {
    const content = owner?.content ?? ROOTS;
    const { length } = this.trace.pages;
    const kept = this.censuses.get(content.index * length + content.page);
    const onPage = (page: number) => this.options.onProgress?.(page / length);
    return (kept.census ??= this.reader.census(content, onPage));
  }

  private async siblingsBelow(parent: TreeItem | undefined): Promise<Siblings> {
    if (parent?.kind === 'range') return parent;
    return { owner: parent, from: 0, to: (await this.censusOf(parent)).count };
  }

  /** How many of the siblings each item stands for. */
  private stepOf({ from, to }: Siblings): number {
    let step = 1;
    while (to - from > step * this.width) step *= this.width;
    return step;
  }

  /** The item that starts with the sibling at `from`. */
  private async item(
    parent: TreeItem | undefined,
    siblings: Siblings,
    from: number,
  ): Promise<TreeItem> {
    const { owner } = siblings;
    const step = this.stepOf(siblings);
    const first = await this.element(parent, owner, from);
    const to = Math.min(siblings.to, from + step);
    if (to - from === 1) return first;
    return { kind: 'range', id: `${first.id}+${step}`, parent, owner, from, to, first };
  }

  /** The child at `position`, below the ranges that hold it. */
  private async descend(owner: ElementItem | undefined, position: number): Promise<ElementItem> {
    for (let item: TreeItem | undefined = owner; ;) {
      const siblings = await this.siblingsBelow(item);
      item = await this.item(item, siblings, position - (position % this.stepOf(siblings)));
      if (item.kind === 'element') return item;
    }
  }

  /** The position of the last child that starts at `slot` or before it, or -1. */
  private async lastChildUpTo(owner: ElementItem | undefined, slot: Slot): Promise<number> {
    const { pages } = await this.censusOf(owner);
    const last = pages.findLast(({ page }) => page <= slot.page);
    if (!last) return -1;
    const children = await this.reader.childrenOn(last.page, owner?.content ?? ROOTS);
    const isReached = (index: number) => last.page < slot.page || index <= slot.index;
    return last.before + children.findLastIndex(([, index]) => isReached(index));
  }

  private async element(
    parent: TreeItem | undefined,
    owner: ElementItem | undefined,
    position: number,
  ): Promise<ElementItem> {
    const { pages, names } = await this.censusOf(owner);
    const { page, before } = pages[lastAtMost(pages.length, (i) => pages[i].before, position)];
    const children = await this.reader.childrenOn(page, owner?.content ?? ROOTS);
    const [event, index] = children[position - before];
    const { name, depth } = event.element;
    const content = { page, index: index + 1, depth };
    return {
      kind: 'element',
      id: `${owner?.id ?? ''}/${position}`,
      parent,
      name: detach(name.qName),
      startTag: { start: event.start, end: event.end },
      hasChildren: await this.reader.hasChildren(content),
      label: detach(await this.label(event, content, names)),
      content,
    };
  }

  private async label(
    event: TraceEvent,
    content: Content,
    names: Census['names'],
  ): Promise<string> {
    const attributes = (event.attributes ?? [])
      .filter((each) => !declaresNamespace(each))
      .map((each) => ({ ...each, value: each.withUnread ?? each.value }));
    const around = {
      attributes,
      firstWritten: attributes.find(({ span }) => span),
      isRoot: content.depth === 1,
      isRepeated: () => (names.get(event.element.name.qName) ?? 0) > 1,
    };
    return (
      attributeLabel(attributes, this.labelNames) ||
      labelOf(await this.reader.sketch(event, content), around, this.labelNames)
    );
  }
}

/** A malformed name, such as `xmlns:`, is all local, and declares nothing. */
function declaresNamespace(attribute: Attribute): boolean {
  const { qName, localName } = attribute;
  return qName === 'xmlns' || (isDeclaration(attribute) && localName !== qName);
}
