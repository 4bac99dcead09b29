/** Whether a fix makes a parent-and-child pair that the rest of the file contradicts. */
import { indentAt, roughTags, type RoughTag } from '../../../parser/markup';
import type { Habits } from '../habits';
import type { Nesting } from '../nesting';
import { follow } from '../pieces';
import type { FixOutcome } from './outcome';

const NEARBY = 512;

/** It judges the elements that the fix makes, and the first one after them, whose parent it decides. */
export function makesStrangePair(outcome: FixOutcome, habits: Habits): boolean {
  const { made, unmade } = outcome;
  const { text, start } = outcome.within(NEARBY);
  const first = start + (made.at(0) ?? unmade[0]).start;
  const last = start + (made.at(-1)?.start ?? unmade[0].start - 1);
  const passed: RoughTag[] = [];
  let ended = made.length === 0 && unmade[0].kind === 'start' ? unmade[0].name : undefined;
  for (const tag of roughTags(text.slice(start))) {
    const at = start + tag.start;
    // Where indentation showed the pair before the fix, it is the author's and not the fix's.
    const isShown =
      habits.isIndented && indentAt(outcome.scene.text, placeBefore(outcome, tag)) > 0;
    const parent =
      at >= first && tag.kind !== 'end' && !isShown ? parentAfter(outcome, passed) : undefined;
    if (parent !== undefined && isStrange(habits.nesting, parent, tag.name, ended)) return true;
    if (at > last) break;
    passed.push(tag);
    if (at >= first) ended = tag.kind === 'start' ? undefined : tag.name;
  }
  return false;
}

/** Where a tag of the result stood in the scene's text. One that an edit adds has the place of that edit. */
function placeBefore({ from, edits }: FixOutcome, { start }: RoughTag): number {
  let place = from + start;
  for (const edit of edits) {
    if (place < edit.from + edit.text.length) return Math.min(place, edit.from);
    place += edit.to - edit.from - edit.text.length;
  }
  return place;
}

function parentAfter({ scene, from }: FixOutcome, tags: readonly RoughTag[]): string | undefined {
  const open = scene.tags.openAt(from);
  for (const tag of tags) follow(open, tag);
  return open.at(-1);
}

/** `ended` is the element that the fix ends just before the child. It may be the child's only parent elsewhere. */
function isStrange(nesting: Nesting, parent: string, child: string, ended?: string): boolean {
  const isTakenOut =
    ended !== undefined &&
    ended !== child &&
    nesting.holds(ended, child) &&
    !nesting.holds(parent, child);
  return isTakenOut || nesting.contradicts(parent, child);
}
