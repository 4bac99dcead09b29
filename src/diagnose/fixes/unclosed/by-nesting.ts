/** Where an element ends, by the children that it has elsewhere. */
import { isBlank, spaceStart } from '../../../parser/markup';
import { fix, insertion, type Fix } from '../fix';
import type { Nesting } from '../nesting';
import { Trait } from '../traits';
import { hasLooseText, lineBreaksIn, pairUp, parentOf, topLevel, type Unclosed } from './element';

/** Without indentation, an element ends before the first child that it has nowhere else. */
export function byNesting(element: Unclosed): Fix | undefined {
  const { scene, habits, tag, text, later } = element;
  const { nesting } = habits;
  const parent = parentOf(element);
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
  const inside = later.filter((piece) => scene.from + piece.start < end);
  const isSafe =
    nestingShowsEnd(nesting, { parent, name: tag.name, lastChild: last.name }) &&
    !habits.has(Trait.empty(tag)) &&
    endsAsItStarts(element, start, gap) &&
    !mayBeExtraTwin(element, next) &&
    pairUp(inside) &&
    !hasLooseText(later);
  return fix(`Add ${endTag}`, edit, isSafe);
}

/** The element is seen often, and neither its last child nor what follows it can belong to another. */
const nestingShowsEnd = (
  nesting: Nesting,
  { parent, name, lastChild }: Record<'parent' | 'name' | 'lastChild', string>,
): boolean =>
  nesting.count(name) > 1 &&
  !nesting.holds(parent, lastChild) &&
  !nesting.holds(name, name) &&
  !nesting.holds(name, parent);

/** The `gap` at `place` is like that after the start tag, and no comment or empty line gives a second place. */
const endsAsItStarts = ({ scene, text }: Unclosed, place: number, gap: string): boolean =>
  gap === text && lineBreaksIn(gap) < 2 && !scene.text.endsWith('-->', place);

/** A start tag of its name that is laid out otherwise may be an extra one. */
const mayBeExtraTwin = ({ tag, text }: Unclosed, next?: { name: string; text: string }): boolean =>
  next?.name === tag.name && next.text !== text;
