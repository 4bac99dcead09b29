import type { Source } from '../io/source';
import type { ParserOptions } from '../parser';
import { Token, isIgnorable, type Name, type SkimListener, type State } from '../parser/engine';
import { detach, isBlank } from '../parser/markup';
import type { Problem } from '../parser/problems';
import { pass } from '../trace/pass';
import { keepUnread } from '../trace/unread';
import { ParserNeeds } from './parser-needs';

export const MOST_PATHS = 10_000;
export const DEEPEST_PATH = 256;
const MOST_ERRORS_PLACED = 100_000;
const LONGEST_SAMPLE = 80;

const keyOf = (isAttribute: boolean, uri: string, localName: string): string =>
  `${isAttribute ? '@' : ''}${localName} ${uri}`;

/** All the elements, or attributes, that share a path. Names are compared by namespace, not prefix. */
export class PathNode {
  count = 0;
  /** The most occurrences in one parent. */
  most = 0;
  /** The occurrences that hold a value: each attribute, and each element with text of its own. */
  values = 0;
  sample = '';
  /** Some occurrence holds text that is not all white space. */
  hasText = false;
  /** Some occurrence has no attribute. */
  lacksAttributes = false;
  /** The cap left out some path directly below this one. */
  truncated = false;
  readonly children: PathNode[] = [];
  readonly attributes: PathNode[] = [];
  readonly depth: number;
  /** Its place among the nodes of its tree, in the order in which they were made. */
  readonly number: number;

  private readonly tree: { size: number };
  private readonly byLocalName = new Map<string, PathNode[]>();
  private readonly laterNamesakes = new Map<string, PathNode>();
  private lastFound: PathNode | undefined = undefined;
  /** The sibling that was last found after this one. */
  private next: PathNode | undefined = undefined;
  /** The parents that hold one, which of them is being read, and how many that holds so far. */
  private parents = 0;
  private currentParent = -1;
  private inParent = 0;
  private leastBefore = Infinity;
  private lastWithValue = 0;

  constructor(
    readonly parent: PathNode | undefined,
    readonly isAttribute: boolean,
    readonly uri: string,
    readonly localName: string,
    /** As first written. */
    readonly qName: string,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.tree = parent?.tree ?? { size: 0 };
    this.number = this.tree.size++;
  }

  /** The fewest occurrences in one parent. */
  get least(): number {
    return this.parents < (this.parent?.count ?? 0) ? 0 : Math.min(this.leastBefore, this.inParent);
  }

  get step(): string {
    return this.isAttribute ? `@${this.qName}` : this.qName;
  }

  /** From the root element down to this. */
  get lineage(): PathNode[] {
    return this.parent ? [...this.parent.lineage, this] : [];
  }

  get path(): string {
    return this.lineage.map(({ step }) => `/${step}`).join('');
  }

  find(isAttribute: boolean, uri: string, localName: string): PathNode | undefined {
    // Documents repeat themselves, so what came after the last one before is likely to come now.
    const last = this.lastFound;
    const guess = last?.next;
    const node = guess?.is(isAttribute, uri, localName)
      ? guess
      : this.lookUp(isAttribute, uri, localName);
    if (last && node !== guess) last.next = node;
    if (node !== last) this.lastFound = node;
    return node;
  }

  private lookUp(isAttribute: boolean, uri: string, localName: string): PathNode | undefined {
    const first = this.byLocalName.get(localName)?.[0];
    if (!first || first.is(isAttribute, uri, localName)) return first;
    return this.laterNamesakes.get(keyOf(isAttribute, uri, localName));
  }

  private is(isAttribute: boolean, uri: string, localName: string): boolean {
    return this.localName === localName && this.uri === uri && this.isAttribute === isAttribute;
  }

  /** The children and attributes with that name, in any namespace. */
  named(localName: string): readonly PathNode[] {
    return this.byLocalName.get(localName) ?? [];
  }

  add(isAttribute: boolean, uri: string, localName: string, qName: string): PathNode {
    const node = new PathNode(this, isAttribute, uri, localName, qName);
    const namesakes = this.byLocalName.get(localName);
    if (!namesakes) this.byLocalName.set(localName, [node]);
    else {
      namesakes.push(node);
      this.laterNamesakes.set(keyOf(isAttribute, uri, localName), node);
    }
    (isAttribute ? this.attributes : this.children).push(node);
    return node;
  }

  occur(): void {
    const parent = this.parent?.count ?? 0;
    if (parent !== this.currentParent) {
      if (this.parents++ > 0) this.leastBefore = Math.min(this.leastBefore, this.inParent);
      this.currentParent = parent;
      this.inParent = 0;
    }
    this.count++;
    if (this.isAttribute) this.values++;
    this.most = Math.max(this.most, ++this.inParent);
  }

  /** Counts the occurrence being read among `values`, once. */
  hold(): void {
    if (this.lastWithValue === this.count) return;
    this.lastWithValue = this.count;
    this.values++;
  }

  /** This and all below it: each element before its attributes, and those before its children. */
  subtree(): PathNode[] {
    const nodes: PathNode[] = [];
    for (const todo: PathNode[] = [this]; todo.length > 0;) {
      const [node] = todo.splice(-1);
      nodes.push(node);
      todo.push(...[...node.attributes, ...node.children].reverse());
    }
    return nodes;
  }
}

/** The shape of a document. */
export interface Structure {
  readonly paths: PathNode[];
  /** Stands above the root element. */
  readonly document: PathNode;
  /** Elements and attributes whose paths are beyond the cap. */
  readonly omitted: number;
  readonly firstError: Problem | undefined;
  readonly errors: number;
  /** For each error, up to a cap, the offsets of the characters that it points at. */
  readonly errorOffsets: readonly (readonly number[])[];
  /** The first reference to an entity that was not read. Values hold such references as written. */
  readonly firstUnread: string | undefined;
  readonly needs: ParserNeeds;
}

/** It takes tokens, because most text is blank and then needs no string. */
class StructureReader {
  readonly document = new PathNode(undefined, false, '', '', '');
  omitted = 0;
  private size = 0;
  private current = this.document;
  /** Open elements below `current` that are beyond the cap. */
  private skipping = 0;
  /** The element whose text is going into its sample. */
  private sampling: PathNode | undefined;

  constructor(private readonly needs: ParserNeeds) {}

  take(token: Token, s: State): void {
    switch (token) {
      case Token.Text:
        if (isIgnorable(s) || !this.wantsText(s.blank, s.reference !== undefined)) return;
        return this.characters(s.characters);
      case Token.Reference:
        if (this.skipping === 0 && !isIgnorable(s)) this.characters(s.data);
        return;
      case Token.StartTag:
        this.startElement(s.element.name, s.element.uri, s);
        return this.needs.noteStartTag(s);
      case Token.EndTag:
        return this.endElement();
      case Token.StartEntity:
        return void this.needs.entitiesInText.add(s.name);
      case Token.Doctype:
        return this.needs.noteDoctype(s);
      case Token.StartDocument:
        return this.document.occur();
    }
  }

  skimmer(s: State): SkimListener {
    return {
      skimmedStart: (name, uri) => (this.startElement(name, uri, s), true),
      skimmedEnd: () => this.endElement(),
      skimmedText: (from, to, blank, parent) => {
        if (blank && parent.type?.hasElementContent) return;
        if (this.wantsText(blank, false)) this.characters(s.textBetween(from, to));
      },
    };
  }

  private startElement(name: Name, uri: string, s: State): void {
    const element = this.visit(this.skipping > 0 ? undefined : this.current, false, uri, name, s);
    if (element) this.current = element;
    else this.skipping++;
    let hasAttributes = false;
    const { slots, length } = s.attributes;
    for (let i = 0; i < length; i++) {
      const slot = slots[i];
      if (slot.name.declaresNamespace && s.namespaces) continue;
      hasAttributes = true;
      const node = this.visit(element, true, slot.uri, slot.name, s);
      if (node?.sample === '')
        node.sample = detach(s.attributeValue(slot).slice(0, LONGEST_SAMPLE));
    }
    if (element && !hasAttributes) element.lacksAttributes = true;
  }

  private endElement(): void {
    if (this.skipping > 0) this.skipping--;
    else {
      if (this.sampling === this.current)
        this.current.sample = this.current.sample.replace(/\s+/g, ' ').trim();
      this.current = this.current.parent ?? this.document;
    }
    this.sampling = undefined;
  }

  /** Counts text where that takes no look at it. */
  private wantsText(blank: boolean, inEntity: boolean): boolean {
    const { current } = this;
    if (this.skipping > 0) return false;
    if (this.sampling === current) return true;
    if (blank) return false;
    // The scanner does not call an entity's carriage return blank.
    if (!current.hasText || inEntity) return true;
    current.hold();
    return false;
  }

  private characters(text: string): void {
    const { current } = this;
    const blank = isBlank(text);
    if (!blank) current.hold();
    if (current.hasText ? this.sampling !== current : blank) return;
    this.sampling = current;
    const piece = (current.hasText ? text : text.trimStart())
      .slice(0, LONGEST_SAMPLE)
      .replace(/\s+/g, ' ');
    current.sample = detach((current.sample + piece).slice(0, LONGEST_SAMPLE));
    current.hasText = true;
  }

  private visit(
    parent: PathNode | undefined,
    isAttribute: boolean,
    uri: string,
    name: Name,
    s: State,
  ): PathNode | undefined {
    const localName = s.namespaces ? name.localName : name.qName;
    let node = parent?.find(isAttribute, uri, localName);
    if (parent && !node) {
      if (this.size++ < MOST_PATHS && parent.depth < DEEPEST_PATH)
        node = parent.add(isAttribute, uri, localName, name.qName);
      else parent.truncated = true;
    }
    if (node) node.occur();
    else this.omitted++;
    return node;
  }
}

/** An error with no width is about what is missing after a character. */
const offsetsOf = ({ start, end }: Problem): number[] => [
  start.offset === end.offset ? start.offset - 1 : start.offset,
];

/** One streaming pass, with memory by distinct paths. */
export async function readStructure(
  source: Source,
  options: ParserOptions,
  pause: (offset: number) => Promise<void>,
  onProblem?: (problem: Problem) => void,
): Promise<Structure> {
  const needs = new ParserNeeds(options);
  const reader = new StructureReader(needs);
  let firstError: Problem | undefined;
  let errors = 0;
  const errorOffsets: number[][] = [];
  let firstUnread: string | undefined;
  const onUnread = (reference: string): void => void (firstUnread ??= detach(reference));
  function note(problem: Problem): void {
    if (problem.severity === 'error') {
      firstError ??= problem;
      if (errors++ < MOST_ERRORS_PLACED) errorOffsets.push(offsetsOf(problem));
    }
    onProblem?.(problem);
  }
  function onToken(token: Token, s: State): void {
    if (s.problems.length > 0) s.problems.forEach(note);
    reader.take(keepUnread(s, token, onUnread), s);
  }
  const listener = { onToken, skimmer: (s: State) => reader.skimmer(s) };
  for await (const offset of pass(source, needs.options, listener)) await pause(offset);
  const { document, omitted } = reader;
  return {
    paths: document.subtree().slice(1),
    document,
    omitted,
    firstError,
    errors,
    errorOffsets,
    firstUnread,
    needs,
  };
}

/** For each element's local name, the names of the elements that it occurs under. */
export function parentsByName({ paths }: Structure): Map<string, string[]> {
  const parents = new Map<string, Set<string>>();
  for (const { isAttribute, localName, parent } of paths) {
    if (!isAttribute && parent?.parent)
      parents.set(localName, (parents.get(localName) ?? new Set<string>()).add(parent.qName));
  }
  return new Map(Array.from(parents, ([name, names]) => [name, [...names]]));
}
