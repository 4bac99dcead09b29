/** Whether a fix stands next to another error or to odd text. The two may then be one slip, which it only half undoes. */
import { isBlank } from '../../../parser/markup';
import { follow, piecesIn } from '../pieces';
import { Trait } from '../traits';
import type { Outcome } from './outcome';

const NEARBY = 64;
const LONGEST_TAG = 512;
const SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
];

export async function hasOddCompany(outcome: Outcome): Promise<boolean> {
  return (
    escapesInsideMarkup(outcome) ||
    followsOpenSection(outcome) ||
    pairsBesideDamage(outcome) ||
    (await leavesLoneText(outcome))
  );
}

/** `<na&me>`, `&<name;` and `<&lt;`: the character is in a name, or in or at a reference. */
function escapesInsideMarkup({
  scene: { text },
  edits: [{ from, to, text: put }],
}: Outcome): boolean {
  const before = text.slice(Math.max(0, from - NEARBY), from);
  if (put === '&lt;') return text[to] === '&' || /(<\/?|&#?)[\p{L}\p{N}_.:-]*$/u.test(before);
  return put === '&amp;' && /<\/?[\p{L}\p{N}_.:-]*$/u.test(before);
}

/** A comment or CDATA section before it has no end, so what looks like a fault may be its content. */
function followsOpenSection({ scene: { text, from } }: Outcome): boolean {
  const before = text.slice(0, from);
  return SECTIONS.some(
    ([opener, closer]) =>
      before.includes(opener) && !before.includes(closer, before.lastIndexOf(opener)),
  );
}

/** It adds or removes a whole tag, while a tag next to it is broken and may be the partner. */
function pairsBesideDamage(outcome: Outcome): boolean {
  if (outcome.made.length === outcome.unmade.length) return false;
  const { text, start, end } = outcome.within(LONGEST_TAG);
  return [...piecesIn(text)].some(
    (piece) =>
      piece.isBroken && piece.end >= start && piece.start <= end && piece.end < text.length,
  );
}

/** After a tag that it mends stands the only text of an element that otherwise holds elements. */
async function leavesLoneText({ scene, from, after, changesNesting }: Outcome): Promise<boolean> {
  if (!changesNesting) return false;
  const habits = await scene.habits();
  const open = scene.tags.openAt(from);
  const isInProse = !isBlank(scene.text.slice(scene.text.lastIndexOf('>', from) + 1, from));
  for (const { tag, text, isBroken } of piecesIn(after)) {
    if (tag?.kind === 'empty' && isInProse) continue;
    if (tag) follow(open, tag);
    const element = open.at(-1);
    if (isBroken || isBlank(text) || element === undefined) continue;
    const holdsElements = tag?.kind !== 'start' || habits.nesting.hasChildren(element);
    if (holdsElements && habits.count(Trait.text(element)) < 2) return true;
  }
  return false;
}
