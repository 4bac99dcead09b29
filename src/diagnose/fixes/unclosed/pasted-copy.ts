/** The reading in which an element seems unclosed because a copy of its start tag stands inside it. */
import { indentAt, isBlank, spaceStart } from '../../../parser/markup';
import { fix, unsafe, type Fix } from '../fix';
import { follow, piecesIn } from '../pieces';
import { Trait } from '../traits';
import type { Unclosed } from './element';

/**
 * The same start tag follows the place of `closing`, and may be a copy pasted into the element.
 * If the children on both sides of it fit into one element, this gives both readings, as unsafe.
 */
export function withNextAsCopy(element: Unclosed, closing: Fix): Fix[] {
  const { scene, tag } = element;
  const { text, written } = scene;
  const [{ to: place }] = closing.edits;
  const copy = text.indexOf('<', place);
  if (!text.startsWith(written, copy) || !isBlank(text.slice(place, copy))) return [];
  const end = copy + written.length;
  const [first, second] = [scene.to, end].map((at) => childrenIn(text.slice(at), tag.name));
  if (first.length === 0 || second.length === 0) return [];
  const isOneRecord = !first.some((name) => second.includes(name));
  const isOneList = new Set([...first, ...second]).size === 1 && !comesInRows(element, first);
  if (!isOneRecord && !isOneList) return [];

  const hasOwnLine = indentAt(text, copy) >= 0 && /[\r\n]/.test(text.charAt(end));
  const from = hasOwnLine ? spaceStart(text, copy, 0) : copy;
  const removal = fix(`Remove the second <${tag.name}>`, { from, to: end, text: '' });
  return isOneRecord || isNamedAfter(tag.name, first[0])
    ? [removal, unsafe(closing)]
    : [unsafe(closing), removal];
}

/** The names of the first elements in `text`, up to the next start or end of `parent`. */
function childrenIn(text: string, parent: string): string[] {
  const open: string[] = [];
  const names: string[] = [];
  for (const { tag } of piecesIn(text)) {
    if (!tag) continue;
    if (open.length === 0) {
      if (tag.kind === 'end' || tag.name === parent) break;
      names.push(tag.name);
    }
    follow(open, tag);
  }
  return names;
}

/** Elements of its name follow each other elsewhere: whole ones, or several more that are not lists. */
function comesInRows({ scene, habits, tag: { name } }: Unclosed, children: string[]): boolean {
  const isList = children.length > 1 || isNamedAfter(name, children[0]);
  if (!isList && habits.count(Trait.child(name, name)) > 1) return true;
  const [, ...afterEnds] = scene.text.split(`</${name}>`);
  return afterEnds.some((rest) => /^\s*<([^\s<>/]+)/.exec(rest)?.[1] === name);
}

/** `dependencies` is named after `dependency`, and `bookList` after `book`. */
const isNamedAfter = (list: string, item: string): boolean =>
  item.length > 2 && list.length > item.length && list.startsWith(item.slice(0, -1));
