/** Fixes for an element that lacks its end tag. */
import { indentAt, isBlank } from '../../parser/markup';
import { fix, insertion, unsafe, type Fix } from './fix';
import { hasDebris, piecesIn, type Piece } from './pieces';
import type { Scene } from './scene';
import { damagedTag, repairTag, repairTorn } from './tag-repair';
import { Trait } from './traits';
import { byIndentation } from './unclosed/by-indentation';
import { byNesting } from './unclosed/by-nesting';
import { NEVER_HAS_CONTENT, pairUp, topLevel, type Unclosed } from './unclosed/element';
import {
  asDoubledLine,
  asDoubledTag,
  asStray,
  isLikelyExtra,
  keepsCdataFromParent,
} from './unclosed/extra-start-tag';
import { withNextAsCopy } from './unclosed/pasted-copy';
import { aroundText, asVoid } from './unclosed/without-children';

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
  const rivals = found ? withNextAsCopy(element, found) : [];
  if (rivals.length > 0) return rivals;
  if (found?.safe && isSound) return [found];
  if (found && keepsCdataFromParent(element)) return [unsafe(found)];
  const removal = fix('Remove the start tag', { from, to, text: '' });
  const offers = found ? [unsafe(found), removal] : [removal];
  if (isWordInProse(element))
    return [fix('Replace "<" with "&lt;"', { from, to: from + 1, text: '&lt;' }), ...offers];
  return isLikelyExtra(element) ? offers.reverse() : offers;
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

function withParent({ scene: { problem, base }, tag }: Unclosed): Fix | undefined {
  const endTag = `</${tag.name}>`;
  return (
    problem.related && fix(`Add ${endTag}`, insertion(problem.related.start.offset - base, endTag))
  );
}
