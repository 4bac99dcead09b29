/** What a document usually does, as evidence of what a broken part of it was meant to be. */
import type { Pace } from '../../io/pace';
import { piecesOf, type Source } from '../../io/source';
import { detach, isBlank } from '../../parser/markup';
import { Nesting } from './nesting';
import { piecesIn, type Piece } from './pieces';
import { Steps } from './steps';
import { Trait, traitsOf } from './traits';

const MOST_TRAITS = 200_000;
const LONGEST_TRAIT = 400;
const LONGEST_PIECE = 0x40000;
const BETWEEN_PAUSES = 0x1000;

export class Habits {
  readonly nesting = new Nesting();
  /** By the key of each trait. */
  private readonly counts = new Map<string, number>();
  /** For each element, the names of its attributes; for '', the names of all elements. */
  private readonly names = new Map<string, string[]>();
  private readonly steps = new Steps();
  private readonly stepCounts = { agrees: 0, level: 0, disagrees: 0 };
  /** The text before the next piece. */
  private gap = '';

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

  /** Its indentation mostly follows its nesting. */
  get isIndented(): boolean {
    return this.stepCounts.agrees > this.stepCounts.disagrees;
  }

  count({ key }: Trait): number {
    return this.counts.get(key) ?? 0;
  }

  has({ key }: Trait): boolean {
    return this.counts.has(key);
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
      this.learnShape(piece);
      const { tag, end } = piece;
      for (const [name] of tag?.attributes ?? []) this.add(Trait.value(name));
      if (tag?.kind === 'start' && isBlank(piece.text) && text.startsWith(`</${tag.name}>`, end))
        this.add(Trait.contentless(tag.name));
    }
    return '';
  }

  private learnShape({ tag, text }: Piece): void {
    const step = tag && this.steps.next(tag.kind, this.gap);
    if (step) this.stepCounts[step]++;
    if (tag) this.nesting.learn(tag);
    this.gap = text;
  }

  private add(trait: Trait): void {
    const count = this.count(trait);
    if (count > 0) this.counts.set(trait.key, count + 1);
    else if (this.counts.size < MOST_TRAITS && trait.key.length <= LONGEST_TRAIT)
      this.addNew(trait);
  }

  private addNew(trait: Trait): void {
    this.counts.set(detach(trait.key), 1);
    if (trait.kind === 'element') this.addName('', detach(trait.name));
    if (trait.kind === 'attribute') this.addName(detach(trait.element), detach(trait.name));
  }

  private addName(owner: string, name: string): void {
    const names = this.names.get(owner) ?? [];
    names.push(name);
    this.names.set(owner, names);
  }
}
