/** What tells an element from its siblings. The outline and the element tree both go by this. */
import { detach } from '../../parser/markup';
import { escapeInvisible, shorten, type Position } from '../../parser/text';

/** How many children can give a label, and how many children of the first of them. */
export const NEARBY_CHILDREN = 16;
export const NEARBY_GRANDCHILDREN = 4;
/** Text after this many children is not an element's own. */
export const CHILDREN_BEFORE_TEXT = 8;
const LONGEST_LABEL = 60;

/** As much of an element as a label needs. */
export interface Sketch {
  readonly name: string;
  readonly start: Position;
  /** The start of its first run of text that is not blank, or ''. */
  readonly text: string;
  readonly children: readonly Sketch[];
}

interface Named {
  readonly qName: string;
  readonly value: string;
}

export interface LabelContext {
  /** Without namespace declarations. */
  readonly attributes: readonly Named[];
  /** The first that is no default from the DTD. */
  readonly firstWritten: Named | undefined;
  readonly isRoot: boolean;
  /** Whether a sibling has its name. */
  readonly isRepeated: () => boolean;
}

/** `names` are in lower case, best first. Gives '' where nothing would help. */
export function labelOf(element: Sketch, around: LabelContext, names: readonly string[]): string {
  const named = (elements: readonly Sketch[]) => bestFirst(elements, ({ name }) => name, names);
  function* candidates(): Generator<string | undefined> {
    for (const { text } of named(element.children)) yield text;
    yield element.text;
    if (!around.isRoot) yield around.firstWritten?.value;
    // Only repeated elements need telling apart, and a container's first text would mislead.
    const first = element.children.at(0);
    if (!first || !around.isRepeated()) return;
    for (const { text } of [...named(first.children), first, ...first.children]) yield text;
  }
  return attributeLabel(around.attributes, names) || firstLabel(candidates());
}

/** Where this gives a label, the element's content does not matter. */
export function attributeLabel(attributes: readonly Named[], names: readonly string[]): string {
  return firstLabel(bestFirst(attributes, ({ qName }) => qName, names).map(({ value }) => value));
}

/** What to keep of the next piece of a run of text, when `kept` characters have been kept. */
export function textToKeep(piece: string, kept: number): string {
  if (kept > LONGEST_LABEL) return '';
  return detach((kept === 0 ? piece.trimStart() : piece).slice(0, 4 * LONGEST_LABEL));
}

/**
 * How many children an element without an end tag was meant to have. Those from the first that is
 * indented no deeper than it are its siblings.
 */
export function countOwn({ line, column }: Position, children: readonly Position[]): number {
  const sibling = children.findIndex((start) => start.line > line && start.column <= column);
  return sibling < 0 ? children.length : sibling;
}

function firstLabel(candidates: Iterable<string | undefined>): string {
  for (const candidate of candidates) {
    const label = candidate
      ?.slice(0, 4 * LONGEST_LABEL)
      .replace(/\s+/g, ' ')
      .trim();
    if (label) return escapeInvisible(shorten(label, LONGEST_LABEL));
  }
  return '';
}

/** The items that have one of `names`, with or without a prefix. */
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
