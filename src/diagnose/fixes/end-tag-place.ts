/** Fixes for an element that lacks its end tag. */
import { indentAt, isBlank, spaceStart } from '../../parser/markup';
import { fix, insertion, unsafe, type Fix } from './fix';
import type { Habits } from './habits';
import { follow, hasDebris, piecesIn, type Piece, type Tag } from './pieces';
import type { Scene } from './scene';
import { damagedTag, repairTag, repairTorn } from './tag-repair';
import { Trait } from './traits';

const NEVER_HAS_CONTENT = /^(br|hr|img|wbr)$/i;
const FEW_WORDS = 3;
/** Text of this length may have been wrapped, even if it is one word. */
const FULL_LINE = 60;

/** An element without its end tag, and what follows its start tag. Pieces count from that tag. */
interface Unclosed {
  readonly scene: Scene;
  readonly habits: Habits;
  readonly tag: Tag;
  /** The text after the start tag. */
  readonly text: string;
  readonly later: readonly Piece[];
  readonly indent: number;
}

/** The ways to close an unclosed element. The last one is to remove its start tag. */
export async function closeElement(scene: Scene): Promise<Fix[]> {
  const { text, from, to, base, problem } = scene;
  const limit = Math.min(text.length, (problem.related?.end.offset ?? Infinity) - base);
  const later = [...piecesIn(text.slice(from, limit))];
  const first = later.shift();
  if (!first?.tag) return [];
  const { tag } = first;
  const torn = await repairTorn(scene, `/${tag.name}`, to, limit);
  if (torn.length > 0) return torn;
  const damaged = damagedTag(scene, tag.name, to, limit);
  const repaired = damaged === undefined ? [] : await repairTag(scene, damaged, damaged + 1);
  if (repaired.length > 0) return repaired;

  const habits = await scene.habits();
  const element = { scene, habits, tag, text: first.text, later, indent: indentAt(text, from) };
  const extra = asDoubledLine(element) ?? asDoubledTag(element) ?? asStray(element);
  if (extra) return [extra];
  const misplacedSlash = await withSlashMisplaced(element);
  if (misplacedSlash.length > 0) return misplacedSlash;
  const found =
    (habits.isIndented ? undefined : byNesting(element)) ??
    asVoid(element) ??
    aroundText(element) ??
    byIndentation(element) ??
    withParent(element);
  const isSound =
    damaged === undefined &&
    !hasDebris(first.text) &&
    !first.text.startsWith('/') &&
    !isRepeated(element) &&
    !lostEndToStray(element) &&
    !hasEarlyEnd(element) &&
    !hasLateEnd(element) &&
    (NEVER_HAS_CONTENT.test(tag.name) || isRestInOrder(element));
  if (found?.safe && isSound) return [found];
  const removal = fix('Remove the start tag', { from, to, text: '' });
  const offers = found ? [unsafe(found), removal] : [removal];
  if (isWordInProse(element))
    return [fix('Replace "<" with "&lt;"', { from, to: from + 1, text: '&lt;' }), ...offers];
  return looksExtra(element) ? offers.reverse() : offers;
}

/** Up to the end tag after its parent's, no tag is broken or unpaired, except others of its name. */
function isRestInOrder({ scene, tag: { name }, later }: Unclosed): boolean {
  const isOther = ({ tag }: Piece) => tag?.name !== name;
  const last = later.at(-1);
  if (last?.tag?.kind !== 'end') return pairUp(later.filter(isOther));
  const open = scene.tags.openAt(scene.from);
  const outer = open.slice(0, Math.max(0, open.lastIndexOf(last.tag.name)));
  const closer = scene.tags.closersAfter(scene.from + last.end, 1).at(0);
  const isCloserOpen = closer === undefined || scene.base > 0 || outer.includes(closer);
  return isCloserOpen && pairUp(later.slice(0, -1).filter(isOther));
}

/** `Open <file> now`, where no other element has that name. */
const isWordInProse = ({ scene: { text, from }, habits, tag, text: after }: Unclosed): boolean =>
  !habits.nesting.knows(tag.name) &&
  /[^\s>] $/.test(text.slice(from - 2, from)) &&
  /^ \S/.test(after);

/** A start tag just before another that it never holds, or before its own copy. */
function looksExtra({ scene, habits, tag, text, later }: Unclosed): boolean {
  const next = later.at(0)?.tag;
  if (scene.text.startsWith(scene.written, scene.to)) return true;
  return (
    text === '' &&
    tag.attributes.length === 0 &&
    habits.nesting.knows(tag.name) &&
    !habits.has(Trait.contentless(tag.name)) &&
    (next === undefined || !habits.nesting.holds(tag.name, next.name))
  );
}

/** `<a>/` may have been meant as `<a/>`, and a later `<a/>` as `</a>`. */
async function withSlashMisplaced({ scene, habits, tag, text, later }: Unclosed): Promise<Fix[]> {
  if (/^\/\s*$/.test(text)) return repairTag(scene, scene.to, scene.to);
  const emptyTags = topLevel(later).filter(
    (each) =>
      each.tag?.kind === 'empty' && each.tag.name === tag.name && each.tag.attributes.length === 0,
  );
  return emptyTags.slice(0, 1).flatMap(({ start, tag: emptyTag = tag }) => {
    const from = scene.from + start;
    const edit = { from, to: scene.text.indexOf('>', from) + 1, text: `</${tag.name}>` };
    const endsContent = isBlank(text)
      ? start > later[0].start && indentAt(scene.text, from) === indentAt(scene.text, scene.from)
      : start === later[0].start && !/\s$/.test(text);
    const isSafe = endsContent && habits.count(Trait.empty(emptyTag)) === 1;
    const other = fix(`Add ${edit.text}`, insertion(from, edit.text));
    return [fix(`Replace <${tag.name}/> with ${edit.text}`, edit, isSafe), other];
  });
}

const selfClosing = ({ to }: Scene, safe: boolean): Fix =>
  fix('Close the tag with "/>"', insertion(to - 1, '/'), safe);

/** An extra start tag of the same name stands just before this element's end tag, and pairs with it. */
const lostEndToStray = ({ tag: { name }, later }: Unclosed): boolean =>
  later.some(
    ({ tag, text }, i) =>
      tag?.kind === 'start' &&
      tag.name === name &&
      isBlank(text) &&
      later.at(i + 1)?.tag?.kind === 'end',
  );

/** Its end tag is there, but inside a child: two end tags have changed places. */
function hasEarlyEnd({ tag: { name }, later }: Unclosed): boolean {
  let depth = 0;
  for (const { tag } of later) {
    if (tag?.name === name && tag.kind !== 'empty') depth += tag.kind === 'start' ? 1 : -1;
    if (depth < 0) return true;
  }
  return false;
}

/** An end tag of its name follows its parent's, and no indented children show where it ends. */
function hasLateEnd({
  scene: { text, base, problem },
  habits,
  tag,
  text: lead,
}: Unclosed): boolean {
  const parentEnd = (problem.related?.end.offset ?? Infinity) - base;
  const isNext = text.startsWith(`</${tag.name}>`, text.indexOf('<', parentEnd));
  return isNext && !(habits.isIndented && isBlank(lead));
}

/** The same start tag stands just before or after it, as when a line is doubled. */
function isRepeated({ scene: { text, from, to, written }, tag }: Unclosed): boolean {
  if (NEVER_HAS_CONTENT.test(tag.name)) return false;
  const lineStart = text.lastIndexOf('\n', from) + 1;
  const line = text.slice(lineStart, text.indexOf('\n', from) + 1);
  return (
    text.slice(0, from).trimEnd().endsWith(written) ||
    text.slice(to).trimStart().startsWith(written) ||
    (line !== '' &&
      (text.endsWith(line, lineStart) || text.startsWith(line, lineStart + line.length)))
  );
}

/** A start tag on two lines in a row, of an element that is never without content. */
function asDoubledLine({ scene, habits, tag, indent }: Unclosed): Fix | undefined {
  const { text, from, to } = scene;
  const lineEnd = /^\r?\n/.exec(text.slice(to, to + 2))?.[0];
  if (
    indent < 1 ||
    !lineEnd ||
    habits.has(Trait.empty(tag)) ||
    habits.has(Trait.contentless(tag.name))
  )
    return undefined;
  const start = from - indent;
  const line = text.slice(start, to) + lineEnd;
  if (!text.startsWith(line + line, start) && !text.endsWith(`\n${line}`, start)) return undefined;
  return fix(
    'Remove the doubled line',
    { from: start, to: start + line.length, text: '' },
    habits.count(Trait.element(tag.name)) > 2,
  );
}

/** A start tag twice, of an element that is never nested or without content. */
function asDoubledTag({ scene, habits, tag }: Unclosed): Fix | undefined {
  const { text, from, to, written } = scene;
  const isEvident =
    (text.endsWith(written, from) || text.startsWith(written, to)) &&
    (tag.attributes.length > 0 || !habits.nesting.holds(tag.name, tag.name)) &&
    !habits.has(Trait.contentless(tag.name)) &&
    !NEVER_HAS_CONTENT.test(tag.name);
  return isEvident ? fix('Remove the doubled start tag', { from, to, text: '' }, true) : undefined;
}

/** An extra start tag at the start of a line, before an element that belongs to the parent. */
function asStray(element: Unclosed): Fix | undefined {
  const { scene, habits, tag, later, indent } = element;
  const { from, to } = scene;
  const next = later.at(0)?.tag;
  const parent = scene.tags.parentAt(from)?.name;
  if (!next || !parent || indent < 0 || !looksExtra(element)) return undefined;
  const isEvident =
    habits.nesting.holds(parent, next.name) ||
    !habits.nesting.hasChildren(tag.name) ||
    next.kind === 'end';
  return isEvident ? fix('Remove the start tag', { from, to, text: '' }, true) : undefined;
}

/** An element that the document, or HTML, writes without content. */
function asVoid({ scene, habits, tag, text, later, indent }: Unclosed): Fix | undefined {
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
function aroundText(element: Unclosed): Fix | undefined {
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

/** The pieces that start or end at the level of the first. */
function topLevel(pieces: readonly Piece[]): Piece[] {
  const open: string[] = [];
  return pieces.filter(({ tag }) => {
    const wasOutside = open.length === 0;
    if (tag) follow(open, tag);
    return wasOutside || open.length === 0;
  });
}

const hasLooseText = (pieces: readonly Piece[]): boolean =>
  topLevel(pieces).some(({ tag, text }) => tag?.kind !== 'start' && !isBlank(text));

/** An element whose children are indented ends before the first line that is not. */
function byIndentation(element: Unclosed): Fix | undefined {
  const { tag, later, indent } = element;
  const index = later.findIndex((piece) => {
    const own = indentOf(element, piece);
    return own >= 0 && own <= indent;
  });
  if (indent < 0 || index < 1) return undefined;
  const inside = later.slice(0, index);

  const next = later[index];
  const gap = gapBefore(element, next);
  const endTag = `</${tag.name}>`;
  const edit = gap.hasEmptyLine
    ? insertion(gap.start + gap.newLine.length, endTag)
    : insertion(gap.start, gap.newLine + endTag);
  const isSafe =
    holdsOnlyIndentedChildren(element, inside) &&
    isSiblingOrParentEnd(element, next) &&
    isUsualPlaceForEndTag(element, gap);
  return fix(`Add ${endTag}`, edit, isSafe);
}

const indentOf = ({ scene }: Unclosed, { start }: Piece): number =>
  indentAt(scene.text, scene.from + start);

/** The white space between an element's content and what follows the element. */
interface Gap {
  readonly start: number;
  readonly text: string;
  /** A line break and the element's indentation. */
  readonly newLine: string;
  /** It starts with a line that has only that indentation: the end tag was probably deleted from it. */
  readonly hasEmptyLine: boolean;
}

function gapBefore({ scene, indent }: Unclosed, next: Piece): Gap {
  const end = scene.from + next.start;
  const start = spaceStart(scene.text, end, 0);
  const text = scene.text.slice(start, end);
  const newLine =
    (/\r?\n/.exec(text)?.[0] ?? '\n') + scene.text.slice(scene.from - indent, scene.from);
  const hasEmptyLine =
    lineBreaksIn(text) > 1 &&
    indent > 0 &&
    text.startsWith(newLine) &&
    /[\r\n]/.test(text[newLine.length]);
  return { start, text, newLine, hasEmptyLine };
}

const lineBreaksIn = (text: string): number => text.split('\n').length - 1;

/** Its indentation continues the element's. Tabs cannot be compared with spaces. */
function isFurtherIn(element: Unclosed, piece: Piece): boolean {
  const { text, from } = element.scene;
  const own = indentOf(element, piece);
  const lineStart = from + piece.start - own;
  return (
    own > element.indent && text.startsWith(text.slice(from - element.indent, from), lineStart)
  );
}

const holdsOnlyIndentedChildren = (element: Unclosed, inside: readonly Piece[]): boolean =>
  isBlank(element.text) &&
  isFurtherIn(element, inside[0]) &&
  pairUp(inside) &&
  areEndTagsAligned(element, inside) &&
  !hasLooseText(inside);

/** Each inner end tag of the element's own name that starts a line is as far in as its start tag. */
function areEndTagsAligned(element: Unclosed, inside: readonly Piece[]): boolean {
  const indents: number[] = [];
  return inside.every((piece) => {
    if (piece.tag?.name !== element.tag.name || piece.tag.kind === 'empty') return true;
    const own = indentOf(element, piece);
    if (piece.tag.kind === 'start') return indents.push(own) > 0;
    return indents.pop() === own || own < 0;
  });
}

/** Whether `next` is indented as the element's next sibling, or as the end tag of its parent. */
function isSiblingOrParentEnd(element: Unclosed, next: Piece): boolean {
  if (!next.tag) return false;
  const indent = indentOf(element, next);
  const { text, from } = element.scene;
  const space = text.slice(from + next.start - indent, from + next.start);
  if (!text.startsWith(space, from - element.indent)) return false;
  return next.tag.kind === 'end' ? indent < element.indent : indent === element.indent;
}

/** Whether the white space leaves one place for the end tag: a single line break, or the line that it left empty. */
function isUsualPlaceForEndTag({ scene, habits, tag }: Unclosed, gap: Gap): boolean {
  if (!gap.hasEmptyLine) return lineBreaksIn(gap.text) === 1 && /^\r?\n/.test(gap.text);
  const rest = gap.text.slice(gap.newLine.length);
  const isUsual = (space: string) =>
    habits.has(Trait.after({ kind: 'end', name: tag.name }, space));
  // Where such lines are common, the end tag may have been lost with its whole line.
  return scene.text.match(/^[ \t]+$/gm)?.length === 1 || (isUsual(rest) && !isUsual(gap.text));
}

/** All are well-formed, and each end tag is that of the innermost element. */
function pairUp(pieces: readonly Piece[]): boolean {
  const open: string[] = [];
  for (const { tag, isBroken } of pieces) {
    if (isBroken || (tag?.kind === 'end' && open.pop() !== tag.name)) return false;
    if (tag?.kind === 'start') open.push(tag.name);
  }
  return open.length === 0;
}

/** Without indentation, an element ends before the first child that it has nowhere else. */
function byNesting({ scene, habits, tag, text, later }: Unclosed): Fix | undefined {
  const { nesting } = habits;
  const parent = scene.tags.parentAt(scene.from)?.name ?? '';
  const limit = (scene.problem.related?.start.offset ?? Infinity) - scene.base;
  const children = topLevel(later).flatMap(({ tag, start, text }) =>
    tag && tag.kind !== 'end' ? [{ name: tag.name, start, text }] : [],
  );
  const index = children.findIndex(({ name }) => !nesting.holds(tag.name, name));
  const last = children.at(index < 0 ? -1 : index - 1);
  const next = index < 0 ? undefined : children[index];
  const end = next ? scene.from + next.start : limit;
  if (index === 0 || !last || !isBlank(text) || end > scene.text.length) return undefined;
  if (next && next.name !== tag.name && !nesting.holds(parent, next.name)) return undefined;

  const start = spaceStart(scene.text, end, 0);
  const gap = scene.text.slice(start, end);
  const lineBreak = /^\r?\n/.exec(gap)?.[0] ?? '';
  const endTag = `</${tag.name}>`;
  const edit =
    lineBreaksIn(gap) > 1
      ? insertion(start + lineBreak.length, endTag)
      : insertion(start, lineBreak + endTag);
  const isSafe =
    nesting.count(tag.name) > 1 &&
    !habits.has(Trait.empty(tag)) &&
    !nesting.holds(parent, last.name) &&
    !nesting.holds(tag.name, tag.name) &&
    !nesting.holds(tag.name, parent) &&
    !scene.text.endsWith('-->', start) &&
    gap === text &&
    // A start tag of its name that is laid out otherwise may be an extra one.
    (next?.name !== tag.name || next.text === text) &&
    lineBreaksIn(text) < 2 &&
    pairUp(later.filter(({ start }) => scene.from + start < end)) &&
    !hasLooseText(later);
  return fix(`Add ${endTag}`, edit, isSafe);
}

function withParent({ scene: { problem, base }, tag }: Unclosed): Fix | undefined {
  const endTag = `</${tag.name}>`;
  return (
    problem.related && fix(`Add ${endTag}`, insertion(problem.related.start.offset - base, endTag))
  );
}
