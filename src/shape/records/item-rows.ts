import { detachItem } from './item';
import { ItemReader, type Frame, type Layout, type ReaderPlace } from './item-reader';
import type { Row, RowReader, Value } from './table';

function* upFrom(frame: Frame | undefined): Generator<Frame> {
  for (let each = frame; each; each = each.parent) yield each;
}

const isReady = (frame: Frame | undefined): boolean =>
  Array.from(upFrom(frame)).every(({ isWhole }) => isWhole);

/**
 * Makes rows from a tree of each record, for the tables that `RowHandler` cannot fill tag by tag: a
 * pair's column depends on a name that may follow its value, a parent's field may follow the record,
 * and records at several paths may be nested. Rows come in the order of their start tags, each once
 * the record and the elements around it are complete.
 */
export class ItemRows extends ItemReader implements RowReader {
  readonly rows: Row[] = [];
  private readonly waiting: Frame[] = [];

  constructor(
    layout: Layout,
    private readonly valuesOf: (record: Frame) => Value[],
    from?: ReaderPlace,
  ) {
    super(layout, from);
  }

  fork(): (() => RowReader) | undefined {
    const { layout, valuesOf, frame, opened } = this;
    if (this.waiting.length > 0 || !isReady(frame)) return undefined;
    for (const { items, ordinal } of upFrom(frame)) {
      if (items.own && !layout.readAhead.has(ordinal)) detachItem(items.own);
    }
    return () => new ItemRows(layout, valuesOf, { frame, opened });
  }

  protected override onOpen(frame: Frame): void {
    if (!this.layout.records.has(frame.node)) return;
    this.waiting.push(frame);
    if (frame.isWhole) this.release();
  }

  protected override onClose({ node }: Frame): void {
    if (this.layout.records.has(node) || this.layout.ancestors.has(node)) this.release();
  }

  private release(): void {
    const { waiting } = this;
    const blocked = waiting.findIndex((frame) => !isReady(frame));
    if (blocked === 0) return;
    for (const frame of waiting.splice(0, blocked < 0 ? waiting.length : blocked))
      this.rows.push({ values: this.valuesOf(frame), start: frame.start, end: frame.items.end });
  }
}
