/** What a document usually does, as evidence of what a broken part of it was meant to be. */
import type { Pace } from '../../io/pace';
import { piecesOf, type Source } from '../../io/source';
import { detach, isBlank } from '../../parser/markup';
import { follow, piecesIn, type Piece, type Tag } from './pieces';

/** The things that are counted, each as a key. */
export const Trait = {
  element: (name: string): string => `element ${name}`,
  child: (parent: string, name: string): string => `child ${parent} ${name}`,
  attribute: (element: string, name: string): string => `attribute ${element} ${name}`,
  /** An attribute of this name, on any element. */
  value: (name: string): string => `value ${name}`,
  empty: ({ name, attributes }: Tag): string =>
    `empty ${name} ${attributes.map(([key]) => key).join(' ')}`,
  /** An element with no content but white space, however it is written. */
  contentless: (name: string): string => `contentless ${name}`,
  text: (element: string): string => `text ${element}`,
  /** Text of several lines, in this element or, for '', in any. */
  lines: (element: string): string => `lines ${element}`,
};

const MOST_TRAITS = 200_000;
const LONGEST_TRAIT = 400;
const LONGEST_PIECE = 0x40000;
const BETWEEN_PAUSES = 0x1000;

/** The traits of a piece. `open` holds the elements around it, and is moved past it. */
export function traitsOf({ tag, text, isBroken }: Piece, open: string[]): string[] {
  if (isBroken) return [];
  const traits = tag ? traitsOfTag(tag, open.at(-1)) : [];
  if (tag) follow(open, tag);
  const element = open.at(-1) ?? '';
  if (isBlank(text)) {
    traits.push(`space ${text}`, `after ${tag?.kind} ${tag?.name} ${text}`);
    return traits;
  }
  traits.push(Trait.text(element), ...edges(`in ${element}`, text));
  if (text.trim().includes('\n')) traits.push(Trait.lines(element), Trait.lines(''));
  return traits;
}

const edges = (owner: string, text: string): string[] => [
  `starts ${owner} ${text.slice(0, 2)}`,
  `ends ${owner} ${text.slice(-2)}`,
  `form ${owner} ${/^\p{L}/u.test(text) ? formOf(text[0]) : formOf(text.slice(0, 12))} ${formOf(text.slice(-1))}`,
];

/** `Aa 99` for `May 12`. */
const formOf = (text: string): string =>
  text
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/[^\P{L}A]+/gu, 'a')
    .replace(/\d/g, '9');

function traitsOfTag(tag: Tag, parent: string | undefined): string[] {
  const traits = tag.tail ? [`tail ${tag.kind} ${tag.tail}`] : [];
  if (tag.kind === 'end') return traits;
  traits.push(Trait.element(tag.name));
  if (parent) traits.push(Trait.child(parent, tag.name));
  if (tag.kind === 'empty') traits.push(Trait.empty(tag), Trait.contentless(tag.name));
  for (const [name, value] of tag.attributes) {
    traits.push(Trait.attribute(tag.name, name), ...edges(name, value));
    if (value === '') traits.push(`blank ${name}`);
  }
  return traits;
}

export class Habits {
  private readonly counts = new Map<string, number>();
  /** For each element, the names of its attributes; for '', the names of all elements. */
  private readonly names = new Map<string, string[]>();
  private readonly parents = new Set<string>();

  /** Reads the whole document once, in bounded memory. */
  static async of(source: Source, pace: Pace): Promise<Habits> {
    const habits = new Habits();
    const open: string[] = [];
    let rest = '';
    for await (const text of piecesOf(source)) {
      for (let at = 0; at < text.length; at += BETWEEN_PAUSES) {
        rest = habits.learn(rest + text.slice(at, at + BETWEEN_PAUSES), open, false);
        await pace.breathe();
      }
    }
    habits.learn(rest, open, true);
    return habits;
  }

  count(trait: string): number {
    return this.counts.get(trait) ?? 0;
  }

  has(trait: string): boolean {
    return this.counts.has(trait);
  }

  hasChildren(element: string): boolean {
    return this.parents.has(element);
  }

  elements(): readonly string[] {
    return this.names.get('') ?? [];
  }

  attributesOf(element: string): readonly string[] {
    return this.names.get(element) ?? [];
  }

  /** Returns the end of `text` that cannot be judged until more has been read. */
  private learn(text: string, open: string[], isLast: boolean): string {
    const lastTagEnd = text.lastIndexOf('>');
    for (const piece of piecesIn(text)) {
      // A piece is judged together with the tag after it.
      const mayGoOn =
        piece.end > lastTagEnd || (piece.isBroken && /^(!--|!\[CDATA|\?)/.test(piece.text));
      if (mayGoOn && !isLast && text.length - piece.start < LONGEST_PIECE)
        return text.slice(piece.start);
      for (const trait of traitsOf(piece, open)) this.add(trait);
      const { tag, end } = piece;
      for (const [name] of tag?.attributes ?? []) this.add(Trait.value(name));
      if (tag?.kind === 'start' && isBlank(piece.text) && text.startsWith(`</${tag.name}>`, end))
        this.add(Trait.contentless(tag.name));
    }
    return '';
  }

  private add(trait: string): void {
    const count = this.count(trait);
    if (count > 0) this.counts.set(trait, count + 1);
    if (count > 0 || this.counts.size >= MOST_TRAITS || trait.length > LONGEST_TRAIT) return;
    const kept = detach(trait);
    this.counts.set(kept, 1);
    const [kind, first, second] = kept.split(' ');
    if (kind === 'child' && first !== second) this.parents.add(first);
    if (kind === 'element') this.addName('', first);
    if (kind === 'attribute') this.addName(first, second);
  }

  private addName(owner: string, name: string): void {
    const names = this.names.get(owner) ?? [];
    names.push(name);
    this.names.set(owner, names);
  }
}
