/** Builds an item for each record, and one for the own fields of each element around records. */
import type { Attributes, Handler, Locator } from '../../parser';
import { isBlank } from '../../parser/markup';
import { ORIGIN, type Position } from '../../parser/text';
import type { PathNode } from '../structure/path-node';
import { ITEM_SIZE, detachItem, sizeOf, type Item } from './item';
import type { ParentFields } from './parents';
import { findAttribute, findElement } from './path-lookup';

/** The items of one element. A record's item leaves out the records inside it. */
interface Items {
  /** Set if it is a record, or inside one. */
  readonly record?: Item;
  /** Set if it is an ancestor of records, or one of the fields of such an ancestor. */
  readonly own?: Item;
  end: Position;
}

/** An element that has been opened. */
export interface Frame {
  readonly node: PathNode;
  readonly parent?: Frame;
  /** How many elements were opened before it. */
  readonly ordinal: number;
  readonly start: Position;
  readonly items: Items;
  /** Its items will not change. */
  isWhole: boolean;
  readonly sizeBefore: number;
}

/** What all readings of one table share. */
export interface Layout {
  readonly document: PathNode;
  readonly records: ReadonlySet<PathNode>;
  readonly ancestors: ReadonlySet<PathNode>;
  readonly parents: ParentFields | undefined;
  /**
   * A row must wait for the end of a record around it, or of a parent with fields. If such an element
   * is long, too many rows would wait in memory. So the first pass keeps its items here, by ordinal.
   */
  readonly readAhead: Map<number, Items>;
}

/** Where a reader is. Another reader can resume there only if all the open frames are whole. */
export interface ReaderPlace {
  readonly frame?: Frame;
  readonly opened: number;
}

/** The size of the records that may wait for the end of one element, in characters. */
const MOST_WAITING = 0x100000;
/** An element is read ahead only if the waiting records are this many times its own size. */
const LEAST_GAIN = 16;

export class ItemReader implements Handler {
  protected frame: Frame | undefined;
  protected opened: number;
  /** Open elements that do not matter to the table. */
  private skipping = 0;
  /** The text since the last tag. */
  private run = '';
  /** The size of all the records so far. */
  private size = 0;
  private locator: Locator | undefined;

  constructor(
    protected readonly layout: Layout,
    from: ReaderPlace = { opened: 0 },
  ) {
    this.frame = from.frame;
    this.opened = from.opened;
  }

  protected onOpen?(frame: Frame): void;
  protected onClose?(frame: Frame): void;

  setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    this.endRun();
    const above = this.frame?.node ?? this.layout.document;
    const node = this.skipping > 0 ? undefined : findElement(above, uri, localName, qName);
    const known = node && this.layout.readAhead.get(this.opened);
    const items = node && (known ?? this.newItems(node, attributes));
    if (!node || !items) {
      this.skipping++;
      this.opened++;
      return;
    }
    if (known?.record && !this.layout.records.has(node))
      this.growing?.record?.content.push(known.record);
    this.frame = {
      node,
      parent: this.frame,
      ordinal: this.opened++,
      start: this.locator?.getRange().start ?? ORIGIN,
      items,
      isWhole: known !== undefined || !this.grows(node, items),
      sizeBefore: this.size,
    };
    this.onOpen?.(this.frame);
  }

  endElement(): void {
    this.endRun();
    const { frame } = this;
    if (this.skipping > 0 || !frame) {
      this.skipping--;
      return;
    }
    this.frame = frame.parent;
    if (!frame.isWhole) frame.items.end = this.locator?.getRange().end ?? ORIGIN;
    frame.isWhole = true;
    this.onClose?.(frame);
  }

  characters(text: string): void {
    if (this.skipping === 0 && this.frame?.isWhole === false) this.run += text;
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** Call when an ancestor has closed. Keeps its items for later readings, if many rows would wait. */
  protected readAheadIfLong({ node, items, ordinal, sizeBefore }: Frame): void {
    const waiting = this.size - sizeBefore;
    if (waiting < MOST_WAITING || !this.grows(node, items)) return;
    const kept = [items.record ?? [], items.own ?? []].flat();
    if (kept.some((item) => waiting < LEAST_GAIN * sizeOf(item))) return;
    kept.forEach(detachItem);
    this.layout.readAhead.set(ordinal, items);
  }

  /** The items of the innermost open element, unless they are whole. */
  private get growing(): Items | undefined {
    return this.frame?.isWhole === false ? this.frame.items : undefined;
  }

  /** Whether more than its start tag goes into an element's items. */
  private grows(node: PathNode, { record }: Items): boolean {
    const { ancestors, parents } = this.layout;
    return record !== undefined || !ancestors.has(node) || parents?.owners.has(node) === true;
  }

  private newItems(node: PathNode, attributes: Attributes): Items | undefined {
    const { records, ancestors, parents } = this.layout;
    const above = this.growing;
    const newItem = (container?: Item): Item => {
      const item = { node, content: attributeItems(node, attributes) };
      container?.content.push(item);
      return item;
    };
    const record = records.has(node) ? newItem() : above?.record && newItem(above.record);
    const container = parents?.elements.has(node) ? above?.own : undefined;
    const own = ancestors.has(node) ? newItem() : container && newItem(container);
    if (record) this.size += sizeOf(record);
    return record || own ? { record, own, end: ORIGIN } : undefined;
  }

  private endRun(): void {
    const { run, frame } = this;
    if (run === '' || !frame) return;
    this.run = '';
    const { node, items } = frame;
    const { ancestors, parents } = this.layout;
    // White space between records is not kept: there may be millions of them.
    const isLayout = ancestors.has(node) && isBlank(run);
    if (items.record && (node.hasText || !isLayout)) {
      items.record.content.push(run);
      this.size += run.length + ITEM_SIZE;
    }
    if (parents && (ancestors.has(node) ? !isLayout : parents.texts.has(node)))
      items.own?.content.push(run);
  }
}

function attributeItems(element: PathNode, attributes: Attributes): Item[] {
  const items: Item[] = [];
  for (let i = 0; i < attributes.getLength(); i++) {
    const node = findAttribute(element, attributes, i);
    if (node) items.push({ node, content: [attributes.getValue(i) ?? ''] });
  }
  return items;
}
