import { bindingsBetween, type OpenElement } from '../../parser/engine';
import { isText, type TraceEvent } from '../event';

/** Remarks on some of a page's events, by index. They are hints for a handler's author, not faults. */
export type Marks = Map<number, string[]>;

const MOST_ANCESTORS = 64;

const sameName = (a: OpenElement, b: OpenElement): boolean =>
  a.name.localName === b.name.localName && a.uri === b.uri;

/** Each gives its reason if it applies to a start tag. */
const AT_START_TAG: ((event: TraceEvent, parentsOf: ParentsOf) => string | undefined)[] = [
  ({ element }) => {
    let outer = element.parent;
    for (let i = 0; i < MOST_ANCESTORS && outer.depth > 0 && !sameName(outer, element); i++)
      outer = outer.parent;
    if (outer.depth === 0 || !sameName(outer, element)) return undefined;
    return `Nested in another <${element.name.qName}>: its end tag looks like the outer one's, so keep a stack or the depth.`;
  },
  ({ element }, parentsOf) => {
    const parents = parentsOf(element.name.localName);
    if (parents.length < 2) return undefined;
    const list =
      parents
        .slice(0, 3)
        .map((name) => `<${name}>`)
        .join(', ') + (parents.length > 3 ? ' and more' : '');
    return `<${element.name.qName}> occurs under ${list}: a boolean flag mixes them up, so match by path.`;
  },
  ({ element: { scope, parent } }) => {
    const uri = bindingsBetween(scope, parent.scope).find(({ prefix }) => prefix === '')?.uri;
    return uri
      ? `Default namespace: from here on, names without a prefix have the uri "${uri}", not "".`
      : undefined;
  },
  ({ attributes }) => {
    const names = attributes?.filter(({ span }) => !span).map(({ qName }) => `"${qName}"`);
    return names?.length
      ? `${names.join(', ')} comes from the DTD: a parser that skips the DTD does not report it.`
      : undefined;
  },
];

/** The names of the elements under which a local name occurs in the document. */
export type ParentsOf = (localName: string) => readonly string[];

/** Finds what commonly breaks a handler. */
export function findPitfalls(events: readonly TraceEvent[], parentsOf: ParentsOf): Marks {
  const marks: Marks = new Map();
  const mark = (index: number, reason: string) =>
    marks.set(index, [...(marks.get(index) ?? []), reason]);
  let run: number[] = [];
  const endRun = (next?: TraceEvent) => {
    const nonBlank = run.filter((index) => events[index].kind === 'text');
    for (const index of nonBlank.length > 0 && run.length > 1 ? run : []) {
      mark(index, `This text arrives in ${run.length} pieces: gather them until the next tag.`);
    }
    for (const index of nonBlank) {
      if (!events[index].afterChild && next?.tag !== 'open') continue;
      mark(
        index,
        `Mixed content: <${events[index].element.name.qName}> has both text and elements, so nextText() throws.`,
      );
    }
    run = [];
  };

  events.forEach((event, index) => {
    if (isText(event) && event.element.depth > 0) run.push(index);
    if (event.tag && run.length > 0) endRun(event);
    if (event.tag !== 'open') return;
    for (const rule of AT_START_TAG) {
      const reason = rule(event, parentsOf);
      if (reason) mark(index, reason);
    }
  });
  endRun();
  return marks;
}
