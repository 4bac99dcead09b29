import { DomBuilder, type Attributes, type DomParent } from '../parser';
import { DomElement, ScannedAttributes, Scanner } from '../parser/engine';
import { detach } from '../parser/markup';
import type { Range } from '../parser/text';
import {
  CHILDREN_BEFORE_TEXT,
  NEARBY_CHILDREN,
  NEARBY_GRANDCHILDREN,
  countOwn,
  labelOf,
  textToKeep,
  type Sketch,
} from './label';

export interface OutlineOptions {
  /** Attributes and child elements that name their element, best first. */
  readonly labelNames: readonly string[];
  readonly maxSymbols: number;
}

export const LABEL_NAMES = [
  'id',
  'name',
  'key',
  'title',
  'label',
  'artifactId',
  'Include',
  'match',
  'ref',
];

export interface OutlineNode {
  readonly name: string;
  /** What tells it from its siblings, or ''. */
  readonly label: string;
  range: Range;
  readonly startTag: Range;
  readonly children: OutlineNode[];
}

export interface Outline {
  readonly nodes: OutlineNode[];
  /** Elements that did not fit. */
  readonly omitted: number;
}

/** VS Code's outline overflows its stack at some hundreds of levels. */
export const MOST_LEVELS = 100;
/** Elements below the listed levels that are built all the same, to find a label in. */
const LABEL_CANDIDATES = 4;
/** Only their names and text count. */
const NO_ATTRIBUTES = new ScannedAttributes(new Scanner({}), false);

/** A DOM builder that keeps only the upper levels and the start of each text, within a budget. */
export class OutlineBuilder extends DomBuilder {
  private depth = 0;
  /** Elements seen, by depth. */
  private readonly counts = new Array<number>(MOST_LEVELS + 2).fill(0);
  private total = 0;
  /** The levels that fit the budget whole so far, and the elements on them. */
  private levels = MOST_LEVELS;
  private fitting = 0;
  /** Open elements that are not being built. */
  private skipping = 0;
  private candidates = 0;
  private readonly unclosed = new Set<DomParent>();

  constructor(private readonly options: OutlineOptions) {
    super();
  }

  override startElement(
    uri: string,
    localName: string,
    qName: string,
    attributes: Attributes,
  ): void {
    const { counts } = this;
    const depth = ++this.depth;
    this.total++;
    if (depth <= this.levels + 1) counts[depth]++;
    if (depth <= this.levels) this.fitting++;
    while (this.fitting > this.options.maxSymbols) this.fitting -= counts[this.levels--];

    const listed =
      depth <= this.levels || (depth === this.levels + 1 && counts[depth] <= this.partial);
    if (this.skipping > 0 || (!listed && this.candidates-- <= 0)) {
      this.skipping++;
      return;
    }
    if (listed) this.candidates = LABEL_CANDIDATES;
    super.startElement(uri, localName, qName, listed ? attributes : NO_ATTRIBUTES);
    // A value is a slice of the scanner's text, and would keep all of that alive.
    for (const attribute of (this.current as DomElement).attributes)
      Object.assign(attribute, { value: detach(attribute.value) });
  }

  override endElement(): void {
    this.depth--;
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const { start, end } = this.range;
    if (start.offset === end.offset) this.unclosed.add(this.current);
    super.endElement();
  }

  override characters(text: string): void {
    if (this.skipping > 0) return;
    const last = this.current.childNodes.at(-1);
    const kept = textToKeep(text, last?.kind === 'text' ? last.textContent.length : 0);
    if (kept !== '') super.characters(kept);
  }

  override comment(): void {}

  override processingInstruction(): void {}

  /** How much of the first level that does not fit is listed: some, if little else would be. */
  private get partial(): number {
    const { maxSymbols } = this.options;
    return this.fitting < maxSymbols / 2 && this.levels < MOST_LEVELS
      ? maxSymbols - this.fitting
      : 0;
  }

  /** Call after the parse. */
  async outline(pause: () => Promise<void>): Promise<Outline> {
    const nodes: OutlineNode[] = [];
    const labelNames = this.options.labelNames.map((name) => name.toLowerCase());
    let room = this.partial;
    let listed = 0;
    const todo = this.document.children
      .reverse()
      .map((element) => ({ element, depth: 1, siblings: nodes }));
    for (let item = todo.pop(); item; item = todo.pop()) {
      const { element, depth, siblings } = item;
      if (depth > this.levels && (depth > this.levels + 1 || room-- <= 0)) continue;
      const { children } = element;
      const own = this.unclosed.has(element) ? countMeant(element, children) : children.length;
      const end =
        own < children.length
          ? (children[own - 1]?.range ?? element.startTag).end
          : element.range.end;
      const label = labelWith(element, children.slice(0, own), labelNames);
      const node = {
        name: element.tagName,
        label,
        range: { start: element.range.start, end },
        startTag: element.startTag,
        children: [],
      };
      siblings.push(node);
      for (let i = children.length - 1; i >= 0; i--)
        todo.push({
          element: children[i],
          depth: depth + 1,
          siblings: i < own ? node.children : siblings,
        });
      if (++listed % 256 === 0) await pause();
    }
    return { nodes, omitted: this.total - listed };
  }
}

/** Listing the rest as siblings keeps the outline still while an element is typed. */
function countMeant({ startTag, parentNode }: DomElement, children: DomElement[]): number {
  if (!(parentNode instanceof DomElement)) return children.length;
  return countOwn(
    startTag.start,
    children.map(({ range }) => range.start),
  );
}

function labelWith(element: DomElement, children: DomElement[], names: readonly string[]): string {
  const { attributes, parentNode } = element;
  const nearby = children.slice(0, NEARBY_CHILDREN).map((child, index) => {
    const below = index === 0 ? child.children.slice(0, NEARBY_GRANDCHILDREN) : [];
    return sketchOf(
      child,
      below.map((each) => sketchOf(each, [])),
    );
  });
  const around = {
    attributes,
    firstWritten: attributes.find(({ ranges }) => ranges),
    isRoot: !(parentNode instanceof DomElement),
    isRepeated: () => isRepeated(element),
  };
  return labelOf(sketchOf(element, nearby), around, names);
}

function sketchOf({ tagName, startTag, childNodes }: DomElement, children: Sketch[]): Sketch {
  const text = childNodes.slice(0, CHILDREN_BEFORE_TEXT).find(({ kind }) => kind === 'text');
  return { name: tagName, start: startTag.start, text: text?.textContent ?? '', children };
}

const tagCounts = new WeakMap<DomParent, Map<string, number>>();

function isRepeated({ parentNode, tagName }: DomElement): boolean {
  let counts = tagCounts.get(parentNode);
  if (!counts) {
    tagCounts.set(parentNode, (counts = new Map<string, number>()));
    for (const child of parentNode.children)
      counts.set(child.tagName, (counts.get(child.tagName) ?? 0) + 1);
  }
  return (counts.get(tagName) ?? 0) > 1;
}
