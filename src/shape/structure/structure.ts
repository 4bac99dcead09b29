import type { Pace } from '../../io/pace';
import type { Source } from '../../io/source';
import type { ParserOptions } from '../../parser';
import { Token, isIgnorable, type Name, type SkimListener, type State } from '../../parser/engine';
import { detach, isBlank } from '../../parser/markup';
import type { Problem } from '../../parser/problems';
import { pass } from '../../trace/pass';
import { keepUnread } from '../../trace/unread';
import { ParserNeeds } from './parser-needs';
import { PathNode } from './path-node';

export const MOST_PATHS = 10_000;
export const DEEPEST_PATH = 256;
const MOST_ERRORS_PLACED = 100_000;
const LONGEST_SAMPLE = 80;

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

/** Listens to tokens instead of SAX2 callbacks, so that no string is made for blank text. */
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

  /** Whether the text is needed as a string. If it is not, this counts it. */
  private wantsText(blank: boolean, inEntity: boolean): boolean {
    const { current } = this;
    if (this.skipping > 0) return false;
    if (this.sampling === current) return true;
    if (blank) return false;
    // Text from an entity may be a carriage return, which the scanner does not report as blank.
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
  pace: Pace,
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
  for await (const offset of pass(source, needs.options, listener)) await pace.breathe(offset);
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
