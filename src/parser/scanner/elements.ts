import { ORIGIN, type Position, type Range } from '../base/position';
import { ROOT_SCOPE, type Binding } from './bindings';
import { NO_NAME, type Name } from './names';

/**
 * Oddities seen while an element is open. None is an error, but should the tags turn out not to
 * match, they tell recovery which one to blame. They are plain data, so that checkpoints compare.
 */
export interface Clues {
  /** Its start tag stands where its parent's end tag would, and has the same name. */
  readonly likeEndTag?: boolean;
  /** A descendant of the same name that, going by indentation, took this element's end tag. */
  readonly endTakenBy?: Range & { readonly likeEndTag: boolean };
  /** An end tag that closed a child but was indented deeper than that child. */
  readonly earlyEnd?: Range & { readonly name: string; readonly indent: number };
  /** Its name was reported as wrong, which also explains a similar name in its end tag. */
  readonly oddName?: boolean;
  /** An error that was reported already explains a missing or different end tag. */
  readonly endExplained?: boolean;
  /** An error that was reported already explains a stray end tag of this name, or of any (`*`). */
  readonly strayExplained?: string;
}

/**
 * An element whose end has not been read, linked to those around it. Never changed once made, so
 * checkpoints and events share the chain. Its range is that of its start tag, kept as plain
 * numbers because one of these is made for every element.
 */
export class OpenElement implements Range {
  /** The root element has 1. */
  readonly depth: number;
  /** The document is its own parent. */
  readonly parent: OpenElement;

  constructor(
    parent: OpenElement | undefined,
    readonly name: Name,
    readonly uri: string,
    readonly scope: Binding,
    /** The white space before its start tag, or -1 if that tag does not begin a line. */
    readonly indent: number,
    readonly clues: Clues | undefined,
    private readonly offset: number,
    private readonly line: number,
    private readonly column: number,
    private readonly endOffset: number,
    private readonly endLine: number,
    private readonly endColumn: number,
  ) {
    this.parent = parent ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  static at(
    { start, end }: Range,
    parent: OpenElement | undefined,
    { name, uri, scope, indent }: Pick<OpenElement, 'name' | 'uri' | 'scope' | 'indent'>,
    clues?: Clues,
  ): OpenElement {
    // prettier-ignore
    return new OpenElement(
      parent, name, uri, scope, indent, clues,
      start.offset, start.line, start.column, end.offset, end.line, end.column,
    );
  }

  get start(): Position {
    return { offset: this.offset, line: this.line, column: this.column };
  }

  get end(): Position {
    return { offset: this.endOffset, line: this.endLine, column: this.endColumn };
  }

  /** A copy with more clues. One given as `undefined` is removed. */
  noting(more: Clues): OpenElement {
    const entries = Object.entries({ ...this.clues, ...more }).filter(([, value]) => value);
    const clues = entries.length > 0 ? Object.fromEntries(entries) : undefined;
    return OpenElement.at(this, this.depth > 0 ? this.parent : undefined, this, clues);
  }
}

/** The bottom of every chain of open elements. */
export const DOCUMENT = OpenElement.at({ start: ORIGIN, end: ORIGIN }, undefined, {
  name: NO_NAME,
  uri: '',
  scope: ROOT_SCOPE,
  indent: -1,
});

/** The elements from the root down to `element`. */
export function lineage(element: OpenElement): OpenElement[] {
  const chain: OpenElement[] = [];
  for (let each = element; each.depth > 0; each = each.parent) chain.push(each);
  return chain.reverse();
}

/** Names an element across parses of one text. The depth tells apart those from one entity. */
export interface ElementKey {
  readonly start: Position;
  readonly depth: number;
}

export const isSameElement = (a: ElementKey, b: ElementKey): boolean =>
  a.depth === b.depth && a.start.offset === b.start.offset;
