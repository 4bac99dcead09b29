import type { Attributes, Locator } from '../../parser';
import { detach } from '../../parser/markup';
import { ORIGIN } from '../../parser/text';
import type { PathNode } from '../structure/path-node';
import { findAttribute, findElement } from './path-lookup';
import {
  actionsOf,
  elementOf,
  type Actions,
  type Row,
  type RowReader,
  type Table,
  type Value,
} from './table';
import { END, FieldTexts, START } from './words';

/**
 * Fills the rows of a table from `tableOf` tag by tag. It follows the same `actionsOf` as a generated
 * handler, so that both give the same rows. This is the usual case, and unlike `ItemRows` it builds no
 * tree for a record, needs no extra pass to find the columns, and lets the parser skim.
 */
export class RowHandler implements RowReader {
  readonly rows: Row[] = [];
  readonly skims: { placed: string };
  private values: Value[];
  /** These two are indexed by `PathNode.number`. */
  private readonly actions: (Actions | undefined)[] = [];
  private readonly columnOf: (number | undefined)[] = [];
  private current: PathNode;
  /** Open elements that do not matter to the table. */
  private skipping = 0;
  private start = ORIGIN;
  private readonly texts = new FieldTexts();
  private locator: Locator | undefined;

  /** Given the values of the `inherited` columns, it starts just after a record, not at the top. */
  constructor(
    private readonly table: Table,
    inherited?: readonly Value[],
  ) {
    this.skims = { placed: table.record.localName };
    for (const [node, actions] of actionsOf(table)) this.actions[node.number] = actions;
    table.columns.forEach(({ node }, index) => (this.columnOf[node.number] = index));
    this.current = (inherited ? table.record : table.record.lineage[0]).parent ?? table.record;
    this.values = [...(inherited ?? [])];
  }

  fork(): () => RowReader {
    const { table } = this;
    const inherited = this.values
      .filter((_, i) => table.columns[i].inherited)
      .map((value) => (typeof value === 'string' ? detach(value) : value));
    return () => new RowHandler(table, inherited);
  }

  setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    const { columns, record } = this.table;
    const node = this.skipping > 0 ? undefined : findElement(this.current, uri, localName, qName);
    const actions = node && this.actions[node.number];
    if (!node || !actions) {
      this.skipping++;
      return;
    }
    this.current = node;
    if (node === record) {
      this.start = this.locator?.getRange().start ?? ORIGIN;
      this.values = columns.map(({ inherited, repeats }, i) =>
        inherited ? this.values[i] : repeats.length > 0 ? [] : null,
      );
    }
    for (const { index, level } of actions.extend)
      this.latestList(index, level).push(level < columns[index].repeats.length - 1 ? [] : null);
    if (actions.attributes.length > 0) this.putAttributes(node, actions, attributes);
    this.texts.tag(node.localName, START);
    if (actions.text !== undefined) this.texts.open();
  }

  endElement(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const { current } = this;
    const column = this.actions[current.number]?.text;
    if (column !== undefined) this.put(column, this.texts.close());
    this.texts.tag(current.localName, END);
    if (current === this.table.record) {
      this.rows.push({
        values: [...this.values],
        start: this.start,
        end: this.locator?.getRange().end ?? ORIGIN,
      });
    }
    this.current = current.parent ?? current;
  }

  characters(text: string): void {
    this.texts.text(text);
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** Loops over the tag's attributes, because a lookup by name for each column takes quadratic time. */
  private putAttributes(element: PathNode, actions: Actions, attributes: Attributes): void {
    for (const index of actions.attributes) this.put(index, null);
    for (let i = 0; i < attributes.getLength(); i++) {
      const node = findAttribute(element, attributes, i);
      const index = node && this.columnOf[node.number];
      if (index !== undefined) this.replace(index, attributes.getValue(i));
    }
  }

  /** Changes the value that was put last. */
  private replace(index: number, value: string | null): void {
    const { repeats } = this.table.columns[index];
    if (repeats.length === 0) {
      this.values[index] = value;
      return;
    }
    const list = this.latestList(index, repeats.length - 1);
    list[list.length - 1] = value;
  }

  private put(index: number, value: string | null): void {
    const { repeats, node } = this.table.columns[index];
    if (repeats.length === 0) {
      this.values[index] = value;
      return;
    }
    const list = this.latestList(index, repeats.length - 1);
    if (repeats.at(-1) === elementOf(node)) list.push(value);
    else list[list.length - 1] = value;
  }

  private latestList(index: number, level: number): Value[] {
    let list = this.values[index] as Value[];
    for (let i = 0; i < level; i++) list = list.at(-1) as Value[];
    return list;
  }
}
