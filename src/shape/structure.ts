import type { Source } from '../io/source';
import type { Attributes, Handler, ParserOptions } from '../parser';
import { detach, isBlank } from '../parser/markup';
import type { Problem } from '../parser/problems';
import { pass } from '../trace/pass';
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

  private readonly byLocalName = new Map<string, PathNode[]>();
  private readonly laterNamesakes = new Map<string, PathNode>();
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
    const namesakes = this.byLocalName.get(localName);
    const first = namesakes?.[0];
    if (!first || (first.uri === uri && first.isAttribute === isAttribute)) return first;
    return this.laterNamesakes.get(keyOf(isAttribute, uri, localName));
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

  /** Counts the occurrence being read among `values`, once, if `text` is more than white space. */
  hold(text: string): void {
    if (this.lastWithValue === this.count || isBlank(text)) return;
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

class StructureHandler implements Handler {
  readonly document = new PathNode(undefined, false, '', '', '');
  /** The last token was a start tag. */
  atStartTag = false;
  omitted = 0;
  private size = 0;
  private current = this.document;
  /** Open elements below `current` that are beyond the cap. */
  private skipping = 0;
  /** The element whose text is going into its sample. */
  private sampling: PathNode | undefined;

  constructor(private readonly needs: ParserNeeds) {}

  startDocument(): void {
    this.document.occur();
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    const element = this.visit(
      this.skipping > 0 ? undefined : this.current,
      false,
      uri,
      localName,
      qName,
    );
    this.atStartTag = true;
    if (element) this.current = element;
    else this.skipping++;
    if (element && attributes.getLength() === 0) element.lacksAttributes = true;
    for (let i = 0; i < attributes.getLength(); i++) {
      const node = this.visit(
        element,
        true,
        attributes.getURI(i) ?? '',
        attributes.getLocalName(i) ?? '',
        attributes.getQName(i) ?? '',
      );
      if (node?.sample === '')
        node.sample = detach((attributes.getValue(i) ?? '').slice(0, LONGEST_SAMPLE));
    }
  }

  endElement(): void {
    if (this.skipping > 0) this.skipping--;
    else {
      if (this.sampling === this.current)
        this.current.sample = this.current.sample.replace(/\s+/g, ' ').trim();
      this.current = this.current.parent ?? this.document;
    }
    this.sampling = undefined;
  }

  characters(text: string): void {
    const { current } = this;
    if (this.skipping === 0) current.hold(text);
    if (this.skipping > 0 || (current.hasText ? this.sampling !== current : isBlank(text))) return;
    this.sampling = current;
    const piece = (current.hasText ? text : text.trimStart())
      .slice(0, LONGEST_SAMPLE)
      .replace(/\s+/g, ' ');
    current.sample = detach((current.sample + piece).slice(0, LONGEST_SAMPLE));
    current.hasText = true;
  }

  attributeDecl(
    element: string,
    attribute: string,
    type: string,
    _mode: string | null,
    value: string | null,
  ): void {
    this.needs.noteDeclaration(element, attribute, type, value);
  }

  internalEntityDecl(name: string, value: string): void {
    if (!name.startsWith('%')) this.needs.entities.set(name, value);
  }

  startEntity(name: string): void {
    if (this.current !== this.document) this.needs.entitiesInText.add(name);
  }

  private visit(
    parent: PathNode | undefined,
    isAttribute: boolean,
    uri: string,
    localName: string,
    qName: string,
  ): PathNode | undefined {
    let node = parent?.find(isAttribute, uri, localName || qName);
    if (parent && !node) {
      if (this.size++ < MOST_PATHS && parent.depth < DEEPEST_PATH)
        node = parent.add(isAttribute, uri, localName || qName, qName);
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
  const handler = new StructureHandler(needs);
  let firstError: Problem | undefined;
  let errors = 0;
  const errorOffsets: number[][] = [];
  let firstUnread: string | undefined;
  const batches = pass(source, needs.options, {
    handler,
    onProblem(problem) {
      if (problem.severity === 'error') {
        firstError ??= problem;
        if (errors++ < MOST_ERRORS_PLACED) errorOffsets.push(offsetsOf(problem));
      }
      onProblem?.(problem);
    },
    onUnread: (reference) => void (firstUnread ??= detach(reference)),
    afterToken(scanner) {
      needs.doctype = scanner.dtd?.source ?? '';
      if (handler.atStartTag) needs.noteStartTag(scanner);
      handler.atStartTag = false;
    },
  });
  for await (const offset of batches) await pause(offset);
  const { document, omitted } = handler;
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
