/** Where an element ends that is empty, or has only text. */
import { indentAt, isBlank } from '../../../parser/markup';
import { fix, insertion, type Fix } from '../fix';
import { hasDebris, type Piece } from '../pieces';
import type { Scene } from '../scene';
import { Trait } from '../traits';
import { hasLooseText, NEVER_HAS_CONTENT, type Unclosed } from './element';

const FEW_WORDS = 3;
/** Text of this length may have been wrapped, even if it is one word. */
const FULL_LINE = 60;

const selfClosing = ({ to }: Scene, safe: boolean): Fix =>
  fix('Close the tag with "/>"', insertion(to - 1, '/'), safe);

/** An element that the document, or HTML, writes without content. */
export function asVoid({ scene, habits, tag, text, later, indent }: Unclosed): Fix | undefined {
  // An `img` without attributes is not HTML's.
  const isHtml =
    NEVER_HAS_CONTENT.test(tag.name) && (!/^img$/i.test(tag.name) || tag.attributes.length > 0);
  if (isHtml && !scene.text.includes(`</${tag.name}>`))
    return selfClosing(scene, !text.startsWith('>') && !hasDebris(text));
  const next = later.at(0);
  if (!next || !isBlank(text)) return undefined;
  const nextIndent = indentAt(scene.text, scene.from + next.start);
  if (indent >= 0 && nextIndent > indent) return undefined;
  if (!habits.has(Trait.empty(tag)) && (indent < 0 || nextIndent < 0)) return undefined;
  // Without attributes, it may just as well be an extra start tag.
  if (tag.attributes.length === 0 || (indent > 0 ? /\n[ \t]+\r?\n/ : /\n[ \t]*\r?\n/).test(text))
    return selfClosing(scene, false);
  // In `"x/">`, the slash may have changed places with the quote.
  if (/\/["']>$/.test(scene.written)) return selfClosing(scene, false);

  // Of two nested elements of one name, either may be the one at fault.
  const parent = scene.tags.parentAt(scene.from);
  const parentIndent = parent ? indentAt(scene.text, parent.start) : -1;
  if (parent?.name === tag.name && (parentIndent < 0 || parentIndent >= indent))
    return selfClosing(scene, false);
  const isUsual =
    habits.has(Trait.empty(tag)) &&
    habits.has(Trait.after({ kind: 'empty', name: tag.name }, text));
  const isOnlyOneOpen =
    habits.count(Trait.element(tag.name)) === habits.count(Trait.contentless(tag.name)) + 1 &&
    !scene.text.includes(`</${tag.name}>`);
  if (indent > 0 && nextIndent >= 0) return selfClosing(scene, isUsual || isOnlyOneOpen);

  const mayBeChild = later.some((each) => each.tag?.kind === 'start' && each.tag.name === tag.name);
  const isSibling = (name: string) =>
    name === tag.name || habits.has(Trait.child(parent?.name ?? '', name));
  const endsHere =
    next.tag !== undefined &&
    (next.tag.kind === 'end' ||
      (isSibling(next.tag.name) && !habits.nesting.holds(tag.name, next.tag.name)));
  return selfClosing(scene, isUsual && !mayBeChild && endsHere);
}

/** An element with one line of text and no children. */
export function aroundText(element: Unclosed): Fix | undefined {
  const { scene, habits, tag, text, later } = element;
  const next = later.at(0);
  if (!next || isBlank(text)) return undefined;
  const length = /\n[ \t]*$/.test(text) ? text.search(/\r?\n\s*$/) : text.length;
  const content = text.slice(0, length);
  const isKnown = habits.count(Trait.text(tag.name)) > 1;
  // Where texts run over several lines, the rest of this one may be lost with its end tag.
  const words = content.trim().split(/\s+/).length;
  const mayRunOn = words > FEW_WORDS || (words > 1 && !isKnown) || content.length >= FULL_LINE;
  const isWhole = !content.includes('\n') && !habits.has(Trait.lines(mayRunOn ? '' : tag.name));
  const parent = scene.tags.parentAt(scene.from)?.name ?? '';
  // A parent of the same name is an earlier sibling with the same slip.
  const isInProse =
    habits.has(Trait.text(parent)) && (parent !== tag.name || habits.nesting.holds(parent, parent));
  const endsHere = !isInProse && endsBefore(element, next, content);
  const isClean =
    !content.includes('>') && !content.includes(`/${tag.name}`) && content === content.trimEnd();
  const isMixed = later.some((piece) => !piece.tag && piece.isBroken) || hasLooseText(later);
  const edit = insertion(scene.to + length, `</${tag.name}>`);
  return fix(
    `Add ${edit.text}`,
    edit,
    endsHere && isWhole && isClean && !isMixed && !mayBeCut(element, content),
  );
}

/** The text is how a longer word starts in another element of this name. */
const mayBeCut = ({ scene, tag }: Unclosed, content: string): boolean =>
  scene.text
    .split(`<${tag.name}>${content}`)
    .slice(1)
    .some((rest) => /^[\p{L}\p{N}]/u.test(rest));

/** Whether the layout or the document's habits show that an element with this text ends before `next`. */
function endsBefore(
  { scene, habits, tag, indent }: Unclosed,
  next: Piece,
  content: string,
): boolean {
  const nextIndent = indentAt(scene.text, scene.from + next.start);
  const hasOwnLine = indent >= 0 && nextIndent >= 0 && nextIndent <= indent;
  if (hasOwnLine) return !habits.nesting.holds(tag.name, next.tag?.name ?? '');

  if (next.tag?.kind === 'end' && content === content.trim()) return true;
  const hasTextElsewhere = habits.count(Trait.text(tag.name)) > 1;
  const touchesNextElsewhere = habits.has(Trait.after({ kind: 'end', name: tag.name }, ''));
  if (!hasTextElsewhere || !touchesNextElsewhere || content !== content.trim() || !next.tag)
    return false;
  return habits.nesting.knows(next.tag.name) && !habits.nesting.holds(tag.name, next.tag.name);
}
