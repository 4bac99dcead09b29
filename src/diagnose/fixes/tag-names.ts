/** Fixes for tags that are whole, but whose names do not pair up. */
import { indentAt, nameTokenEnd } from '../../parser/markup';
import { detailOf } from '../../parser/problems';
import { fix, insertion, isOneSlip, unsafe, type Fix } from './fix';
import type { Habits } from './habits';
import { piecesIn, type Piece } from './pieces';
import { declarePrefix } from './prolog-fixes';
import { Site } from './readings';
import type { Scene } from './scene';
import { repairTag } from './tag-repair';
import { Trait } from './traits';

const NEARBY = 256;
const STANDARD_NAME = /^(xml:(lang|space|base|id)|xsi:(type|nil|(noNamespaceS|s)chemaLocation))$/;

function caseOf(name: string): 'lower' | 'upper' | 'capitalised' {
  const local = name.slice(name.indexOf(':') + 1);
  if (!/^\p{Lu}/u.test(local)) return 'lower';
  return /\p{Ll}/u.test(local) ? 'capitalised' : 'upper';
}

/** The two differ only in case, and the other elements are written like `right`, none like `wrong`. */
function breaksConvention(wrong: string, right: string, habits: Habits): boolean {
  if (wrong.toLowerCase() !== right.toLowerCase()) return false;
  const cases = habits
    .elements()
    .filter((name) => name !== wrong && name !== right)
    .map(caseOf);
  const enough = caseOf(wrong) === 'upper' ? 0 : 2;
  return (
    cases.filter((each) => each === caseOf(right)).length >= enough &&
    !cases.includes(caseOf(wrong))
  );
}

/** The two differ only in case, and more elements are written like `right`. */
function hasRarerCase(wrong: string, right: string, habits: Habits): boolean {
  const others = habits.elements().filter((name) => name !== wrong && name !== right);
  const countLike = (name: string) => others.filter((each) => caseOf(each) === caseOf(name)).length;
  return wrong.toLowerCase() === right.toLowerCase() && countLike(wrong) < countLike(right);
}

const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf(':')));

const declares = ({ prolog, text }: Scene, prefix: string): boolean =>
  prefix === 'xml' || [prolog, text].some((part) => part.includes(`xmlns:${prefix}=`));

/** The two differ only in the prefix, and only that of `right` is declared. */
function hasBrokenPrefix(wrong: string, right: string, scene: Scene): boolean {
  const prefix = prefixOf(right);
  const local = right.slice(prefix.length + 1);
  if (prefix === '' || !wrong.endsWith(local) || !declares(scene, prefix)) return false;
  return wrong === local || (isOneSlip(wrong, right) && !declares(scene, prefixOf(wrong)));
}

/** How often the name stands as a word of its own nearby: in a tag, a DTD, a comment or a value. */
function mentions({ text }: Scene, name: string): number {
  let count = 0;
  for (let at = text.indexOf(name); at >= 0 && count < 9; at = text.indexOf(name, at + 1))
    if (!/[\p{L}\p{N}]/u.test(text.charAt(at - 1) + text.charAt(at + name.length))) count++;
  return count;
}

/** Names that differ in a digit, like `ns1` and `ns2`, are two names and not one with a slip. */
const haveSameDigits = (a: string, b: string): boolean =>
  a.replace(/\D/g, '') === b.replace(/\D/g, '');

/** A slip inside the name of an element that is whole elsewhere. At its end, a slip may well give another word. */
function isGarbled(wrong: string, right: string, habits: Habits): boolean {
  const isInside =
    right.length > 3 &&
    wrong[0] === right[0] &&
    wrong.at(-1) === right.at(-1) &&
    !wrong.startsWith(right);
  return (
    isInside &&
    haveSameDigits(wrong, right) &&
    isOneSlip(wrong, right) &&
    habits.nesting.knows(right)
  );
}

/**
 * A prefix that is one slip from a declared one. That is safe if the name is then one in use.
 * A well-known prefix is no slip, unless the name is then one in use or a standard one.
 */
export async function respellPrefix(scene: Scene): Promise<Fix[]> {
  const { problem, text, from, to, prolog } = scene;
  const prefix = detailOf(problem, 'undeclared-prefix')?.prefix ?? '';
  const at = text.indexOf(`${prefix}:`, from);
  const declared = Array.from(prolog.matchAll(/xmlns:([\w.-]+)=/g), ([, name]) => name);
  const isNear = (each: string) => isOneSlip(each, prefix) && haveSameDigits(each, prefix);
  const meant = new Set([...declared, 'xml', 'xmlns'].filter(isNear));
  if (at < 0 || at >= to || meant.has(prefix) || meant.size === 0) return [];
  // A prefix that is used again is no slip.
  if (mentions(scene, prefix) > 1) return [];
  const local = text.slice(at + prefix.length, nameTokenEnd(text, at));
  const habits = await scene.habits();
  const isInUse = (each: string) =>
    habits.has(Trait.element(each + local)) ||
    habits.has(Trait.value(each + local)) ||
    text.includes(`</${each}${local}>`) ||
    each.toLowerCase() === prefix.toLowerCase();
  // In `<commen txml:lang`, the first letter has changed places with the space.
  const mayEndLastName = (each: string) => text[at - 1] === ' ' && prefix.slice(1) === each;
  const inUse = [...meant].filter(isInUse);
  const isWellKnown = declarePrefix(scene).length > 0;
  const possible = [...meant].filter((each) => !isWellKnown || STANDARD_NAME.test(each + local));
  return (inUse.length > 0 ? inUse : possible).map((each) =>
    fix(
      `Change the prefix to "${each}"`,
      { from: at, to: at + prefix.length, text: each },
      inUse.length === 1 && each.length > 2 && !mayEndLastName(each),
    ),
  );
}

/** One slip, or a lost prefix. A last digit too many may be the first character of the text. */
const isMistyped = (wrong: string, right: string): boolean =>
  right.endsWith(`:${wrong}`) ||
  (isOneSlip(wrong, right) && (haveSameDigits(wrong, right) || wrong.slice(0, -1) === right));

/** The element at the site has attributes or a first child, and `name` has them all elsewhere. */
function isShapedLike(name: string, { text }: Scene, site: Site, habits: Habits): boolean {
  const [own, next]: Iterable<Piece | undefined> = piecesIn(text.slice(site.from));
  const child = next?.tag?.kind === 'end' ? undefined : next?.tag;
  const signs = [
    ...(own?.tag?.attributes ?? []).map(([key]) => site.isUsual(Trait.attribute(name, key))),
    ...(child ? [habits.nesting.holds(name, child.name)] : []),
  ];
  return signs.length > 0 && signs.every(Boolean);
}

const swapWithBracket = (text: string, at: number): Fix =>
  fix(`Move "${text[at]}" into the text`, { from: at, to: at + 2, text: `>${text[at]}` });

/** Tags with different names. The one to rename is that whose name is not used in this place elsewhere. */
export async function repairNames(scene: Scene): Promise<Fix[]> {
  const { problem, text, base } = scene;
  const habits = await scene.habits();
  const [start, end] = [scene.from, (problem.related?.start.offset ?? NaN) - base].sort(
    (a, b) => a - b,
  );
  const site =
    start >= 0 && end < text.length && new Site(scene, start, text.indexOf('<', start + 1), habits);
  if (!site) {
    const name = detailOf(problem, 'matching-name')?.name;
    if (!name) return [];
    const from = scene.from + (scene.written.startsWith('</') ? 2 : 1);
    return [fix(`Rename the tag to "${name}"`, { from, to: nameTokenEnd(text, from), text: name })];
  }
  const [opened, closed] = [start + 1, end + 2].map((at) => text.slice(at, nameTokenEnd(text, at)));
  const parent = site.open.at(-1);
  const isUsed = (name: string) => site.isUsual(Trait.element(name));
  // Nothing is known of the children of a parent that is out of sight, or itself broken.
  const belongs = (name: string) =>
    parent !== undefined && habits.has(Trait.element(parent))
      ? site.isUsual(Trait.child(parent, name))
      : (parent !== undefined || base > 0) && isUsed(name);
  const isLoneSlip = (wrong: string, right: string) =>
    right.slice(0, -1) !== wrong && !isUsed(right) && text.split(`</${wrong}>`).length === 2;
  const sides = [
    { which: 'end', from: end + 2, wrong: closed, right: opened },
    { which: 'start', from: start + 1, wrong: opened, right: closed },
  ].map(({ which, from, wrong, right }) => ({
    title: `Rename the ${which} tag to "${right}"`,
    edits: [{ from, to: from + wrong.length, text: right }],
    drops: false,
    safe: false,
    isLikely:
      !isUsed(wrong) &&
      // The same slip in several start tags makes their name look right.
      (which === 'start' || habits.nesting.knows(right) || isLoneSlip(wrong, right)) &&
      ((belongs(right) && isMistyped(wrong, right)) ||
        breaksConvention(wrong, right, habits) ||
        hasBrokenPrefix(wrong, right, scene) ||
        isGarbled(wrong, right, habits)),
    // The last character of `<n1>2` may be the first of the text.
    isDoubtful: wrong.slice(0, -1) === right,
  }));
  const likely = sides.find(({ isLikely }) => isLikely);
  if (!likely) {
    // A new name for the start tag relabels the data, so the file must show that the old one is out of place.
    const fits = (name: string) => isShapedLike(name, scene, site, habits);
    const isMisplaced =
      habits.nesting.knows(opened) &&
      ((belongs(closed) && !belongs(opened)) || (fits(closed) && !fits(opened)));
    if (isMisplaced || hasRarerCase(opened, closed, habits)) sides.reverse();
    return opened.slice(0, -1) === closed && /^>[^\s<]/.test(text.slice(start + 1 + opened.length))
      ? [...sides, swapWithBracket(text, start + opened.length)]
      : sides;
  }
  const [{ from, to, text: name }] = likely.edits;
  // In `<nam>eAnn`, the letter that the name lacks is there, behind the bracket.
  if (text.startsWith(`${name.slice(0, -1)}>${name.slice(-1)}`, from)) {
    const moved = { from: to, to: to + 2, text: `${name.slice(-1)}>` };
    const endsLine = /^\s*</.test(text.slice(to + 2, to + NEARBY));
    return [
      fix(`Move "${name.slice(-1)}" into the name`, moved, endsLine && text[to + 2] !== '<'),
      ...sides,
    ];
  }
  const found = await repairTag(scene, from, to, [{ ...likely, drops: likely.isDoubtful }]);
  // Any other reading takes the misspelt name for a real one.
  if (found.at(0)?.safe && found[0].edits[0].from < to) return found;
  return [
    ...found.map(unsafe),
    ...sides.filter(({ title }) => !found.some((each) => each.title === title)),
  ];
}

/** `</>`. It ends the open element if the later end tags then pair up. */
export async function nameEndTag(scene: Scene): Promise<Fix[]> {
  const from = scene.text.lastIndexOf('</>', scene.from);
  const site = new Site(scene, from, from + 3, await scene.habits());
  const name = site.open.at(-1);
  if (name === undefined) return [];
  if (scene.text.startsWith(`${name}>`, from + 3))
    return [fix('Remove ">"', { from: from + 2, to: from + 3, text: '' }, true)];
  const edit = insertion(from + 2, name);
  const reading = site.read({ edits: [edit], drops: false });
  const named = fix(`Make it </${name}>`, edit, reading?.isConfirmed);
  if (!scene.text.startsWith(name, from + 3)) return [named];
  const moved = { from: from + 2, to: from + 3 + name.length, text: `${name}>` };
  return [fix(`Move ">" after "${name}"`, moved), unsafe(named)];
}

/** Two end tags in the wrong order. Each must stand where the other is expected. */
export async function swapEndTags(scene: Scene): Promise<Fix[]> {
  const { text, from } = scene;
  const match = /^<\/([^\s<>]+)>(\s*)<\/([^\s<>]+)>/.exec(text.slice(from));
  if (!match) return [];
  const [both, outer, gap, inner] = match;
  const edit = { from, to: from + both.length, text: `</${inner}>${gap}</${outer}>` };
  const site = new Site(scene, edit.from, edit.to, await scene.habits());
  const reading = site.read({ edits: [edit], drops: false });
  if (!reading) return [];
  const [first, second] = [from, edit.to - inner.length - 3].map((at) => indentAt(text, at));
  const isLaidOut = first < 0 ? second >= 0 : second >= 0 && second < first;
  // Otherwise the start tags may be the ones in the wrong order.
  const [outerTag, innerTag] = scene.tags.elementsAt(from).slice(-2);
  const areApart = site.open.length > 1 && text.indexOf('<', outerTag.start + 1) < innerTag.start;
  const isOrderKnown = areApart || (await scene.habits()).count(Trait.child(outer, inner)) > 1;
  const isSafe = reading.isConfirmed && isOrderKnown && (isLaidOut || (gap === '' && first < 0));
  return [fix('Swap the end tags', edit, isSafe)];
}
