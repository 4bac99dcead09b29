/** One record as a small tree, for the tables that cannot be filled tag by tag. */
import { detach } from '../../parser/markup';
import type { PathNode } from '../structure/path-node';
import { BREAK, END, START, marksOf, spaced, type WordPiece } from './words';

/** An element or an attribute. */
export interface Item {
  readonly node: PathNode;
  /** It is a name-and-value pair, and this is the name. */
  readonly key?: string;
  /** Attributes, then text and child elements in document order. */
  readonly content: (string | Item)[];
}

export const isItem = (part: string | Item): part is Item => typeof part !== 'string';

function piecesOf({ content }: Item, ofChild: (child: Item) => WordPiece[]): WordPiece[] {
  return content.flatMap((part, i) => {
    // Two texts in a row had an element between them that is left out, such as an inner record.
    if (!isItem(part)) return typeof content[i - 1] === 'string' ? [BREAK, part] : part;
    return part.node.isAttribute ? [] : ofChild(part);
  });
}

const withTags = (item: Item): WordPiece[] => [
  marksOf(item.node.localName, START),
  ...piecesOf(item, withTags),
  marksOf(item.node.localName, END),
];

/** The text that no child holds. A child separates words, as an empty element does. */
export const directText = (item: Item): string =>
  spaced(piecesOf(item, ({ node }) => [START | END, marksOf(node.localName, START)]));

export function allText(item: Item): string {
  const { content } = item;
  return content.length === 1 && !isItem(content[0])
    ? content[0]
    : spaced(piecesOf(item, withTags));
}

/** What an item costs in memory besides its text, in characters. */
export const ITEM_SIZE = 64;

export const sizeOf = ({ content }: Item): number =>
  content.reduce((sum, part) => sum + (isItem(part) ? sizeOf(part) : part.length), ITEM_SIZE);

/** Frees an item that will be kept from the chunks that its text was cut from. */
export function detachItem({ content }: Item): void {
  content.forEach((part, i) => {
    if (isItem(part)) detachItem(part);
    else content[i] = detach(part);
  });
}
