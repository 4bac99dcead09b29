/** What the element tree reads from the index. Pages that lie too deep to matter are not read. */
import type { Pace } from '../../io/pace';
import { detach } from '../../parser/markup';
import { isText, type TraceEvent } from '../../trace/event';
import type { Page, Trace } from '../../trace/trace';
import {
  CHILDREN_BEFORE_TEXT,
  NEARBY_CHILDREN,
  NEARBY_GRANDCHILDREN,
  countOwn,
  textToKeep,
  type Sketch,
} from './label';

/** Where an event is in the index. */
export interface Slot {
  readonly page: number;
  readonly index: number;
}

/** An element's content or the document's: where it starts, and how many elements are open there. */
export interface Content extends Slot {
  readonly depth: number;
}

/** The child elements in some content, by page. */
export interface Census {
  readonly count: number;
  /** Each page on which children start, with the number of those before it. */
  readonly pages: readonly { readonly page: number; readonly before: number }[];
  /** How many have each of the first MOST_NAMES names. */
  readonly names: ReadonlyMap<string, number>;
}

type NameCounts = Map<string, number>;

interface Draft extends Sketch {
  text: string;
  /** How many children came before the text, and how many have come in all. */
  textAfter: number;
  seen: number;
  /** How many children are wanted. */
  readonly room: number;
  readonly children: Draft[];
}

const MOST_NAMES = 10_000;
const MOST_NAMES_REMEMBERED = 64;

/** A cache for the pages that lie wholly in one parent. Most entries stay valid after an edit. */
const remembered = new WeakMap<Page['counts'], NameCounts>();

export class TreeReader {
  /** `trace` is finished. */
  constructor(
    readonly trace: Trace,
    private readonly pace: Pace,
  ) {}

  async events(page: number): Promise<readonly TraceEvent[]> {
    await this.pace.breathe();
    return this.trace.events(page);
  }

  /** The start tags of the children that start on `page`, each with its index there. */
  async childrenOn(page: number, content: Content): Promise<[TraceEvent, number][]> {
    return (await this.readChildren(page, content)).children;
  }

  async census(content: Content, onPage: (page: number) => void): Promise<Census> {
    const pages: { page: number; before: number }[] = [];
    const names: NameCounts = new Map();
    let count = 0;
    for (let page = content.page, ended = false; !ended && page < this.trace.pages.length; page++) {
      const { lowestDepth, counts } = this.trace.pages[page];
      if (lowestDepth > content.depth) continue;
      const isWhole = page > content.page && lowestDepth === content.depth;
      let found = isWhole ? remembered.get(counts) : undefined;
      if (!found) {
        onPage(page);
        const read = await this.readChildren(page, content);
        ended = read.ended;
        found = countNames(read.children);
        if (isWhole && found.size <= MOST_NAMES_REMEMBERED) remembered.set(counts, found);
      }
      if (found.size > 0) pages.push({ page, before: count });
      for (const [name, more] of found) {
        count += more;
        if (names.size < MOST_NAMES || names.has(name))
          names.set(name, (names.get(name) ?? 0) + more);
      }
    }
    return { count, pages, names };
  }

  async hasChildren(content: Content): Promise<boolean> {
    const tag = await this.find(content, ({ tag }) => tag !== undefined);
    return tag?.tag === 'open';
  }

  /** The element that `startTag` opens, as far as its label needs it. */
  async sketch(startTag: TraceEvent, content: Content): Promise<Sketch> {
    const sketch = draftOf(startTag, NEARBY_CHILDREN);
    const open = [sketch];
    const innermost = () => content.depth + open.length - 1;
    const visit = (event: TraceEvent): boolean => {
      const draft = open[open.length - 1];
      const depth = event.element.depth - (event.tag === 'open' ? 1 : 0);
      if (depth !== innermost()) return false;
      if (event.tag === 'close') open.pop();
      else if (!event.tag) addText(draft, event);
      else if (draft.seen++ < draft.room) {
        const child = draftOf(
          event,
          draft === sketch && draft.seen === 1 ? NEARBY_GRANDCHILDREN : 0,
        );
        draft.children.push(child);
        open.push(child);
      }
      return open.length === 0;
    };
    const deepest = () => innermost() - (isComplete(open[open.length - 1]) ? 1 : 0);
    const endTag = await this.find(content, visit, deepest);
    if (content.depth === 1 || !endTag || endTag.start.offset < endTag.end.offset) return sketch;
    const starts = sketch.children.map(({ start }) => start);
    return { ...sketch, children: sketch.children.slice(0, countOwn(sketch.start, starts)) };
  }

  private async readChildren(page: number, content: Content) {
    const events = await this.events(page);
    const children: [TraceEvent, number][] = [];
    for (let index = page === content.page ? content.index : 0; index < events.length; index++) {
      const { tag, element } = events[index];
      if (tag === 'close' && element.depth === content.depth) return { children, ended: true };
      if (tag === 'open' && element.depth === content.depth + 1)
        children.push([events[index], index]);
    }
    return { children, ended: false };
  }

  /** The first event that passes `test`. It skips the pages that lie wholly deeper than `deepest`. */
  private async find(
    from: Slot,
    test: (event: TraceEvent) => boolean,
    deepest = () => Infinity,
  ): Promise<TraceEvent | undefined> {
    const { pages } = this.trace;
    for (let { page, index } = from; page < pages.length; page++, index = 0) {
      if (pages[page].lowestDepth > deepest()) continue;
      const events = await this.events(page);
      for (; index < events.length; index++) if (test(events[index])) return events[index];
    }
    return undefined;
  }
}

function countNames(children: readonly [TraceEvent, number][]): NameCounts {
  const counts: NameCounts = new Map();
  for (const [{ element }] of children) {
    const { qName } = element.name;
    const count = counts.get(qName);
    counts.set(count ? qName : detach(qName), (count ?? 0) + 1);
  }
  return counts;
}

function draftOf({ element, start }: TraceEvent, room: number): Draft {
  return { name: element.name.qName, start, text: '', textAfter: 0, seen: 0, room, children: [] };
}

const isComplete = ({ seen, room }: Draft): boolean => seen >= Math.max(room, CHILDREN_BEFORE_TEXT);

function addText(draft: Draft, event: TraceEvent): void {
  if (draft.text === '') draft.textAfter = draft.seen;
  if (draft.textAfter !== draft.seen || draft.seen >= CHILDREN_BEFORE_TEXT) return;
  const { text, name } = event.args;
  if (isText(event)) draft.text += textToKeep(text ?? '', draft.text.length);
  if (event.event === 'skippedEntity') draft.text += textToKeep(`&${name};`, draft.text.length);
}
