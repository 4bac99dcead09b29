import type { Pace } from '../../io/pace';
import { DomBuilder, type Attributes } from '../../parser';
import { DomElement, ScannedAttributes, Scanner } from '../../parser/engine';
import { detach } from '../../parser/markup';
import type { Range } from '../../parser/text';
import { EndedElement } from './ended-element';
import { CHILDREN_BEFORE_TEXT, textToKeep } from './label';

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

export class OutlineNode {
  readonly name: string;
  /** What tells it from its siblings, or ''. */
  readonly label: string;
  readonly children: OutlineNode[] = [];

  constructor(private readonly element: EndedElement) {
    this.name = element.name;
    this.label = element.label;
  }

  get startTag(): Range {
    return this.element.startTag;
  }

  get range(): Range {
    const { start, end, meant } = this.element;
    return { start, end: meant?.end ?? end };
  }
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
/** For those elements, because only their names and text matter. */
const NO_ATTRIBUTES = new ScannedAttributes(new Scanner({}), false);

/**
 * A DOM builder that keeps only the upper levels and the start of each text, within a budget. It
 * condenses each element as it ends.
 */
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
  private readonly labelNames: readonly string[];
  /** For the document and each element that is being built, its children so far. */
  private readonly open = [{ isListed: true, children: new Array<EndedElement>() }];

  constructor(private readonly options: OutlineOptions) {
    super();
    this.labelNames = options.labelNames.map((name) => name.toLowerCase());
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
    this.open.push({ isListed: listed, children: [] });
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
    const element = this.current as DomElement;
    super.endElement();
    this.condense(element, start.offset === end.offset);
  }

  private condense(element: DomElement, isUnclosed: boolean): void {
    const [{ isListed, children }] = this.open.splice(-1);
    const siblings = this.open[this.open.length - 1].children;
    const ended = new EndedElement(element, isListed);
    if (isUnclosed && element.parentNode instanceof DomElement) ended.noteUnclosed(children);
    if (isListed) ended.findLabel(element, children, this.labelNames);
    EndedElement.settleLabels(children);
    ended.keep(children, siblings.length);
    siblings.push(ended);
    element.childNodes.length = 0;
    // Keep only the parent's first nodes, which hold its text, and its last, which new text follows.
    const { childNodes } = element.parentNode;
    if (childNodes.length > CHILDREN_BEFORE_TEXT + 1)
      childNodes.splice(CHILDREN_BEFORE_TEXT, Infinity, element);
  }

  override characters(text: string): void {
    if (this.skipping > 0) return;
    const last = this.current.childNodes.at(-1);
    const kept = textToKeep(text, last?.kind === 'text' ? last.textContent.length : 0);
    if (kept !== '') super.characters(kept);
  }

  override comment(): void {}

  override processingInstruction(): void {}

  /** How many elements to list of the first level that does not fit. None, once half the budget is used. */
  private get partial(): number {
    const { maxSymbols } = this.options;
    return this.fitting < maxSymbols / 2 && this.levels < MOST_LEVELS
      ? maxSymbols - this.fitting
      : 0;
  }

  /** Call after the parse. */
  async outline(pace: Pace): Promise<Outline> {
    for (let each = this.current; each instanceof DomElement; each = this.current = each.parentNode)
      this.condense(each, false);
    const [{ children: roots }] = this.open;
    EndedElement.settleLabels(roots);

    const nodes: OutlineNode[] = [];
    let room = this.partial;
    let listed = 0;
    const todo = roots.toReversed().map((element) => ({ element, depth: 1, siblings: nodes }));
    for (let item = todo.pop(); item; item = todo.pop()) {
      const { element, depth, siblings } = item;
      if (depth > this.levels && (depth > this.levels + 1 || room-- <= 0)) continue;
      const { children, meant } = element;
      const node = new OutlineNode(element);
      siblings.push(node);
      for (let i = children.length - 1; i >= 0; i--)
        todo.push({
          element: children[i],
          depth: depth + 1,
          siblings: i < (meant?.count ?? Infinity) ? node.children : siblings,
        });
      if (++listed % 256 === 0) await pace.breathe();
    }
    return { nodes, omitted: this.total - listed };
  }
}
