import { DomBuilder, type Attributes, type DomParent } from '../parser';
import { DomElement } from '../parser/engine';
import { detach } from '../parser/markup';
import { escapeInvisible, shorten, type Range } from '../parser/text';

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
const MOST_LEVELS = 100;
/** Elements below the listed levels that are built all the same, to find a label in. */
const LABEL_CANDIDATES = 4;
const LONGEST_LABEL = 60;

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
    super.startElement(uri, localName, qName, attributes);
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
    const sofar = last?.kind === 'text' ? last.textContent.length : 0;
    const wanted = sofar === 0 ? text.trimStart() : text;
    if (wanted !== '' && sofar <= LONGEST_LABEL)
      super.characters(detach(wanted.slice(0, 4 * LONGEST_LABEL)));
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
      const own = this.unclosed.has(element) ? countOwn(element, children) : children.length;
      const end =
        own < children.length
          ? (children[own - 1]?.range ?? element.startTag).end
          : element.range.end;
      const label = labelOf(element, children.slice(0, own), labelNames);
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

/**
 * How many children an element without an end tag was meant to have. Those from the first that is
 * indented no deeper than it are its siblings, and listing them so keeps the outline still.
 */
function countOwn({ startTag, parentNode }: DomElement, children: DomElement[]): number {
  if (!(parentNode instanceof DomElement)) return children.length;
  const { line, column } = startTag.start;
  const sibling = children.findIndex(
    ({ range: { start } }) => start.line > line && start.column <= column,
  );
  return sibling < 0 ? children.length : sibling;
}

function labelOf(element: DomElement, children: DomElement[], names: readonly string[]): string {
  const nearby = children.slice(0, 16);
  function* candidates(): Generator<string | undefined> {
    yield* bestFirst(element.attributes, ({ qName }) => qName, names).map(({ value }) => value);
    yield* bestFirst(nearby, ({ tagName }) => tagName, names).map(ownText);
    yield ownText(element);
    yield element.attributes.find(
      ({ ranges }) => ranges && element.parentNode instanceof DomElement,
    )?.value;
    // Only repeated elements need telling apart, and a container's first text would mislead.
    if (!isRepeated(element)) return;
    const grandchildren = nearby.at(0)?.children.slice(0, 4) ?? [];
    yield* bestFirst(grandchildren, ({ tagName }) => tagName, names).map(ownText);
    for (const each of [...nearby.slice(0, 1), ...grandchildren]) yield ownText(each);
  }
  for (const candidate of candidates()) {
    const label = candidate
      ?.slice(0, 4 * LONGEST_LABEL)
      .replace(/\s+/g, ' ')
      .trim();
    if (label) return escapeInvisible(shorten(label, LONGEST_LABEL));
  }
  return '';
}

/** The items that have one of `names`, which are in lower case, with or without a prefix. */
function bestFirst<T>(
  items: readonly T[],
  nameOf: (item: T) => string,
  names: readonly string[],
): T[] {
  const rank = (item: T) => {
    const qName = nameOf(item).toLowerCase();
    return Math.max(names.indexOf(qName), names.indexOf(qName.slice(qName.indexOf(':') + 1)));
  };
  return items.filter((item) => rank(item) >= 0).sort((a, b) => rank(a) - rank(b));
}

function ownText(element: DomElement): string | undefined {
  return element.childNodes.slice(0, 8).find(({ kind }) => kind === 'text')?.textContent;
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
