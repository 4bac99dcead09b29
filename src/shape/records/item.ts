/** One record as a small tree, for the tables that cannot be filled tag by tag. */
import { detach } from '../../parser/markup';
import type { PathNode } from '../structure/path-node';

/** An element or an attribute. */
export interface Item {
  readonly node: PathNode;
  /** It is a name-and-value pair, and this is the name. */
  readonly key?: string;
  /** Attributes, then text and child elements in document order. */
  readonly content: (string | Item)[];
}

export const isItem = (part: string | Item): part is Item => typeof part !== 'string';

export const directText = ({ content }: Item): string =>
  content.filter((part) => typeof part === 'string').join('');

export const allText = ({ content }: Item): string =>
  content
    .map((part) => (isItem(part) ? (part.node.isAttribute ? '' : allText(part)) : part))
    .join('');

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
