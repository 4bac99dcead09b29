import type { Variable } from '../../trace/debug/variables';
import type { FieldValue } from '../../trace/effects';
import { describeValue } from '../../trace/views/effects';
import type { Run } from './runner';

/** A name, an index or a quoted key: the steps of `byId["7"].tags[2]`. */
const STEP = /\["(?:[^"\\]|\\.)*"\]|\[[^\]]*\]|[^.[]+/g;
const MOST_CHILDREN = 1000;

interface Node {
  value?: FieldValue;
  readonly children: Map<string, Node>;
}

/** A handler's fields at any event of a run. It goes from one event to another by their changes. */
export class FieldReplay {
  private readonly fields: Map<string, FieldValue>;
  /** How many events have had their effect. */
  private applied = 0;

  constructor(private readonly run: Pick<Run, 'events' | 'fields'>) {
    this.fields = new Map(Object.entries(run.fields));
  }

  /** As they are once the event with this number, from 1, has been handled. */
  after(number: number): Variable[] {
    const changesAt = (index: number) => this.run.events[index].effects?.changes ?? [];
    while (this.applied < number)
      for (const { field, after } of changesAt(this.applied++)) this.set(field, after);
    while (this.applied > number)
      for (const { field, before } of changesAt(--this.applied).toReversed())
        this.set(field, before);
    return variablesOf(this.tree());
  }

  private set(field: string, value: FieldValue | undefined): void {
    if (value === undefined) this.fields.delete(field);
    else this.fields.set(field, value);
  }

  private tree(): Node {
    const root: Node = { children: new Map() };
    for (const [field, value] of this.fields) {
      let node = root;
      for (const step of field.match(STEP) ?? []) {
        const child = node.children.get(step) ?? { children: new Map<string, Node>() };
        node.children.set(step, child);
        node = child;
      }
      node.value = value;
    }
    return root;
  }
}

/** Of a long collection, the latest entries matter most. */
function variablesOf({ children }: Node): Variable[] {
  const earlier = children.size - MOST_CHILDREN;
  const variables = [...children].slice(-MOST_CHILDREN).map(([name, node]) => ({
    name,
    value: node.value === undefined ? '' : describeValue(node.value),
    children: node.children.size > 0 ? variablesOf(node) : undefined,
  }));
  return earlier > 0 ? [{ name: '…', value: `${earlier} earlier` }, ...variables] : variables;
}
