/** The tags on both sides of places in a text. Places that are asked for in order share one reading. */
import { closesEarlier, roughTags, type RoughTag } from '../../parser/markup';
import { follow, piecesIn } from './pieces';

type PlacedTag = Pick<RoughTag, 'kind' | 'name' | 'start'>;

/** The fixers of one fault ask for places up to about this far before it. */
const BACKTRACK = 256;

/** Follows which elements are open, without going back to the start of the text for each place. */
class OpenTags {
  /** Where a tag starts, and what is open before it. */
  private known = { at: 0, open: [] as readonly PlacedTag[] };

  constructor(
    private readonly text: string,
    private readonly tagsIn: (text: string) => Iterable<PlacedTag>,
  ) {}

  before(place: number): PlacedTag[] {
    if (place <= this.known.at) this.known = { at: 0, open: [] };
    const { at } = this.known;
    const open = [...this.known.open];
    const names = open.map(({ name }) => name);
    let isKept = false;
    for (const { kind, name, start } of this.tagsIn(this.text.slice(at))) {
      if (at + start >= place) break;
      if (!isKept && at + start >= place - BACKTRACK) {
        this.known = { at: at + start, open: [...open] };
        isKept = true;
      }
      follow(names, { kind, name });
      if (kind === 'start') {
        open.push({ kind, name, start: at + start });
        // In very deep nesting, `follow` forgets the outermost elements.
        open.splice(0, open.length - names.length);
      } else {
        open.length = names.length;
      }
    }
    return open;
  }
}

function* soundTags(text: string): Generator<PlacedTag> {
  for (const { tag, start } of piecesIn(text))
    if (tag) yield { kind: tag.kind, name: tag.name, start };
}

export class TagsAround {
  private readonly rough: OpenTags;
  private readonly sound: OpenTags;
  /** By the start of a tag: the first end tag from there that closes something opened before it. */
  private readonly closers = new Map<number, { readonly tag?: RoughTag }>();

  constructor(private readonly text: string) {
    this.rough = new OpenTags(text, roughTags);
    this.sound = new OpenTags(text, soundTags);
  }

  /** The start tags of the elements that are open at `place`, by all that looks like a tag. */
  elementsAt(place: number): PlacedTag[] {
    return this.rough.before(place);
  }

  /** Their names. */
  openAt(place: number): string[] {
    return this.elementsAt(place).map(({ name }) => name);
  }

  /** The start tag of the element around `place`, by sound tags alone, if it is in sight. */
  parentAt(place: number): PlacedTag | undefined {
    return this.sound.before(place).at(-1);
  }

  /** The names of the first end tags after `place` that close something opened before it. */
  closersAfter(place: number, count: number): string[] {
    const closer = count > 0 ? this.closerFrom(place) : undefined;
    return closer ? [closer.name, ...this.closersAfter(closer.start + 1, count - 1)] : [];
  }

  private closerFrom(place: number): RoughTag | undefined {
    const open: string[] = [];
    const siblings: number[] = [];
    let found: { readonly tag?: RoughTag } | undefined;
    for (const tag of roughTags(this.text.slice(place))) {
      const start = place + tag.start;
      if (open.length === 0) {
        found = this.closers.get(start);
        if (found) break;
        siblings.push(start);
      }
      if (!closesEarlier(tag, open)) continue;
      found = { tag: { ...tag, start, end: place + tag.end } };
      break;
    }
    found ??= {};
    for (const start of siblings) this.closers.set(start, found);
    return found.tag;
  }
}
