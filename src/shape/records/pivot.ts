/** Finds name-and-value pairs, and makes each an item that is known by its name. */
import { isBlank } from '../../parser/markup';
import type { PathNode } from '../structure/path-node';
import { allText, isItem, type Item } from './item';
import { within } from './selection';

const KEY = /^(?:name|key|k)$/i;
/** These also name other things, so they count only beside a field that is called a value. */
const LOOSE_KEY = /(?:name|key)$|^(?:n|id|property)$/i;
const VALUE = /values?$|^(?:v|val|content)$/i;

export const isValueField = ({ localName }: PathNode): boolean => VALUE.test(localName);

const isPlainText = ({ isAttribute, hasText, children }: PathNode): boolean =>
  isAttribute || (hasText && children.length === 0);

/** The attribute or child that names the value of the elements at `node`. */
function keyFieldOf(node: PathNode): PathNode | undefined {
  const fields = [...node.attributes, ...node.children];
  const named = (among: PathNode[], pattern: RegExp) =>
    among.find((field) => field.most === 1 && pattern.test(field.localName) && isPlainText(field));
  if (fields.some(isValueField)) return named(fields, KEY) ?? named(fields, LOOSE_KEY);
  return node.hasText ? named(node.attributes, KEY) : undefined;
}

/** As in a property list, it names the element after it. */
const namesItsSibling = (node: PathNode): boolean =>
  node.localName === 'key' &&
  !node.isAttribute &&
  isPlainText(node) &&
  (node.parent?.localName === 'dict' || (node.most > 1 && node.parent?.children.length !== 1));

const plainTextOf = (item: Item): string | undefined =>
  item.content.some(isItem) ? undefined : allText(item);

/** The pairs in the records at some paths. */
export class Pairs {
  private readonly keyFields = new Map<PathNode, PathNode>();
  private readonly siblingKeys = new Set<PathNode>();

  constructor(records: readonly PathNode[]) {
    const fields = within(records);
    for (const record of records) fields.delete(record);
    for (const node of fields) {
      const keyField = keyFieldOf(node);
      if (keyField) this.keyFields.set(node, keyField);
      else if (namesItsSibling(node)) this.siblingKeys.add(node);
    }
  }

  /** The pairs, and the keys of property lists. */
  get nodes(): PathNode[] {
    return [...this.keyFields.keys(), ...this.siblingKeys];
  }

  /** `item` with a key on each pair in it. One with no name, and a name with no value, stay as they are. */
  pivot(item: Item): Item {
    const content: (string | Item)[] = [];
    let waiting: { key: string; index: number; node: PathNode } | undefined;
    for (const part of item.content) {
      if (!isItem(part) || part.node.isAttribute) {
        content.push(part);
      } else if (this.siblingKeys.has(part.node)) {
        const key = plainTextOf(part);
        waiting = key ? { key, index: content.length, node: part.node } : undefined;
        content.push(part);
      } else if (waiting) {
        content[waiting.index] = { ...this.pivot(spelledOut(part)), ...waiting };
        waiting = undefined;
      } else {
        content.push(this.pivot(this.keyed(part)));
      }
    }
    return { ...item, content };
  }

  private keyed(item: Item): Item {
    const keyField = this.keyFields.get(item.node);
    const field = keyField && item.content.filter(isItem).find(({ node }) => node === keyField);
    const key = field && plainTextOf(field);
    if (!key) return item;
    const isValue = (part: string | Item) =>
      isItem(part) ? part !== field : item.node.hasText || !isBlank(part);
    return { node: item.node, key, content: item.content.filter(isValue) };
  }
}

/** In a property list, `<true/>` and `<false/>` are values. */
function spelledOut(item: Item): Item {
  const { node, content } = item;
  const isBoolean = ['true', 'false'].includes(node.localName) && !node.hasText;
  return isBoolean ? { node, content: [...content.filter(isItem), node.localName] } : item;
}
