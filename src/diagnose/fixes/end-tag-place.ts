/** Fixes for an element that lacks its end tag. */
import { indentAt, isBlank, spaceStart } from '../../parser/markup';
import { fix, insertion, type Fix } from './fix';
import type { Habits } from './habits';
import { follow, hasDebris, piecesIn, type Piece, type Tag } from './pieces';
import type { Scene } from './scene';
import { repairTag, repairTorn } from './tag-repair';
import { Trait } from './traits';

const NEVER_HAS_CONTENT = /^(br|hr|img|wbr)$/i;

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

/** The ways to close an unclosed element, and last the reading that its start tag is the fault. */
export async function closeElement(scene: Scene): Promise<Fix[]> {
  const { text, from, to, base, problem } = scene;
  const limit = Math.min(text.length, (problem.related?.end.offset ?? Infinity) - base);
  const [first, ...later] = piecesIn(text.slice(from, limit));
  if (!(first as Piece | undefined)?.tag || !first.tag) return [];
  const { tag } = first;
  const torn = await repairTorn(scene, `/${tag.name}`, to, limit);
  if (torn.length > 0) return torn;

  const habits = await scene.habits();
  const element = { scene, habits, tag, text: first.text, later, indent: indentAt(text, from) };
  const extra = asDoubledLine(element) ?? asDoubledTag(element) ?? asStray(element);
  if (extra) return [extra];
  const misplacedSlash = await withSlashMisplaced(element);
  if (misplacedSlash.length > 0) return misplacedSlash;
  const found =
    asVoid(element) ?? aroundText(element) ?? byIndentation(element) ?? withParent(element);
  const isSound =
    !hasDebris(first.text) &&
    !first.text.startsWith('/') &&
    !isRepeated(element) &&
    !lostEndToStray(element);
  if (found?.safe && isSound) return [found];
  const removal = fix('Remove the start tag', { from, to, text: '' });
  return found ? [{ ...found, safe: false }, removal] : [removal];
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

/** A start tag too many stands just before this element's end tag, and has taken it. */
const lostEndToStray = ({ tag: { name }, later }: Unclosed): boolean =>
  later.some(
    ({ tag, text }, i) =>
      tag?.kind === 'start' &&
      tag.name === name &&
      isBlank(text) &&
      later.at(i + 1)?.tag?.kind === 'end',
  );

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

/** A start tag twice at the start of a line, of an element that is never nested or without content. */
function asDoubledTag({ scene, habits, tag, later }: Unclosed): Fix | undefined {
  const { text, from, to, written } = scene;
  const first = text.endsWith(written, from) ? from - written.length : from;
  const isEvident =
    text.startsWith(written + written, first) &&
    indentAt(text, first) > 0 &&
    (habits.count(Trait.child(tag.name, tag.name)) === 1 ||
      neverHolds(tag.name, tag.name, later, habits)) &&
    !habits.has(Trait.contentless(tag.name)) &&
    !NEVER_HAS_CONTENT.test(tag.name);
  return isEvident ? fix('Remove the doubled start tag', { from, to, text: '' }, true) : undefined;
}

/** A start tag that belongs elsewhere, put before a line that is in its place without it. */
function asStray({ scene, habits, tag, text: lead, later, indent }: Unclosed): Fix | undefined {
  const { from, to } = scene;
  const next = later.at(0)?.tag;
  const parent = scene.tags.parentAt(scene.from)?.name;
  if (!next || !parent || indent < 1 || lead !== '' || tag.attributes.length > 0) return undefined;
  const isEvident =
    next.kind !== 'end' &&
    next.name !== tag.name &&
    habits.count(Trait.element(tag.name)) > 2 &&
    habits.count(Trait.child(parent, tag.name)) === 1 &&
    habits.has(Trait.child(parent, next.name)) &&
    !habits.has(Trait.contentless(tag.name)) &&
    neverHolds(tag.name, next.name, later, habits);
  return isEvident ? fix('Remove the start tag', { from, to, text: '' }, true) : undefined;
}

/** An element that the document, or HTML, writes without content. */
function asVoid({ scene, habits, tag, text, later, indent }: Unclosed): Fix | undefined {
  if (NEVER_HAS_CONTENT.test(tag.name) && !scene.text.includes(`</${tag.name}>`))
    return selfClosing(scene, !text.startsWith('>') && !hasDebris(text));
  const next = later.at(0);
  if (!next || !isBlank(text)) return undefined;
  const nextIndent = indentAt(scene.text, scene.from + next.start);
  if (indent >= 0 && nextIndent > indent) return undefined;
  if (!habits.has(Trait.empty(tag)) && (indent < 0 || nextIndent < 0)) return undefined;
  // Without attributes, it may as well be a start tag too many.
  if (tag.attributes.length === 0 || /\n[ \t]*\r?\n/.test(text)) return selfClosing(scene, false);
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
      (isSibling(next.tag.name) && neverHolds(tag.name, next.tag.name, later, habits)));
  return selfClosing(scene, isUsual && !mayBeChild && endsHere);
}

/** An element with one line of text and no children. */
function aroundText({ scene, habits, tag, text, later, indent }: Unclosed): Fix | undefined {
  const next = later.at(0);
  if (!next || isBlank(text)) return undefined;
  const length = /\n[ \t]*$/.test(text) ? text.search(/\r?\n\s*$/) : text.length;
  const content = text.slice(0, length);
  const nextIndent = indentAt(scene.text, scene.from + next.start);
  const standsAlone = indent >= 0 && nextIndent >= 0 && nextIndent <= indent;
  const isKnown = habits.count(Trait.text(tag.name)) > 1;
  // Where texts run over several lines, the rest of this one may be lost with its end tag.
  const isWhole = !content.includes('\n') && !habits.has(Trait.lines(isKnown ? tag.name : ''));
  const parent = scene.tags.parentAt(scene.from)?.name ?? '';
  const nextName = next.tag?.name ?? '';
  const endsHere = standsAlone
    ? !habits.has(Trait.text(parent)) &&
      habits.count(Trait.child(tag.name, nextName)) <= later.length
    : isKnown &&
      habits.has(Trait.after({ kind: 'end', name: tag.name }, '')) &&
      content === content.trim() &&
      !habits.has(Trait.text(parent)) &&
      next.tag !== undefined &&
      (next.tag.kind === 'end' || neverHolds(tag.name, nextName, later, habits));
  const isClean =
    !content.includes('>') && !content.includes(`/${tag.name}`) && content === content.trimEnd();
  const isMixed = later.some((piece) => !piece.tag && piece.isBroken) || hasLooseText(later);
  const edit = insertion(scene.to + length, `</${tag.name}>`);
  return fix(`Add ${edit.text}`, edit, endsHere && isWhole && isClean && !isMixed);
}

/** Each `child` that the document has in `element` is one of those that this one has swallowed. */
function neverHolds(
  element: string,
  child: string,
  later: readonly Piece[],
  habits: Habits,
): boolean {
  const swallowed = topLevel(later).filter(({ tag }) => tag?.name === child && tag.kind !== 'end');
  return habits.count(Trait.child(element, child)) <= swallowed.length;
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
function byIndentation({
  scene,
  habits,
  tag,
  text: lead,
  later,
  indent,
}: Unclosed): Fix | undefined {
  const { text, from } = scene;
  const indentOf = ({ start }: Piece) => indentAt(text, from + start);
  const index = later.findIndex((piece) => indentOf(piece) >= 0 && indentOf(piece) <= indent);
  if (indent < 0 || index < 1) return undefined;
  const inside = later.slice(0, index);
  const open: string[] = [];
  for (const piece of inside) if (piece.tag) follow(open, piece.tag);
  if (open.length > 0) return undefined;

  const next = later[index];
  const contentEnd = spaceStart(text, from + next.start, 0);
  const gap = text.slice(contentEnd, from + next.start);
  const ownLine = (/\r?\n/.exec(gap)?.[0] ?? '\n') + text.slice(from - indent, from);
  const endTag = `</${tag.name}>`;
  const lines = gap.split('\n').length - 1;
  // The tag's line may still be there, empty.
  const keptLine =
    lines > 1 && indent > 0 && gap.startsWith(ownLine) && /[\r\n]/.test(gap[ownLine.length]);
  const isOnlyKeptLine = keptLine && text.match(/^[ \t]+$/gm)?.length === 1;
  const edit = keptLine
    ? insertion(contentEnd + ownLine.length, endTag)
    : insertion(contentEnd, ownLine + endTag);
  const isSafe =
    (keptLine || (lines === 1 && /^\r?\n/.test(gap))) &&
    isBlank(lead) &&
    indentOf(inside[0]) > indent &&
    next.tag !== undefined &&
    (next.tag.kind === 'end' ? indentOf(next) < indent : indentOf(next) === indent) &&
    (isOnlyKeptLine ||
      habits.has(
        Trait.after({ kind: 'end', name: tag.name }, keptLine ? gap.slice(ownLine.length) : gap),
      )) &&
    !inside.some(({ isBroken }) => isBroken) &&
    !hasLooseText(inside);
  return fix(`Add ${endTag}`, edit, isSafe);
}

function withParent({ scene: { problem, base }, tag }: Unclosed): Fix | undefined {
  const endTag = `</${tag.name}>`;
  return (
    problem.related && fix(`Add ${endTag}`, insertion(problem.related.start.offset - base, endTag))
  );
}
