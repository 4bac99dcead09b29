/** Whether a fix agrees with the indentation of the lines around it. */
import { indentAt, roughTags } from '../../../parser/markup';
import type { Habits } from '../habits';
import { Steps } from '../steps';
import type { FixOutcome } from './outcome';

const NEARBY = 512;

export function breaksLayout(outcome: FixOutcome, habits: Habits): boolean {
  return habits.isIndented && (hasFalseStep(outcome) || misalignsEndTag(outcome));
}

/** From the line before the fix to the line after it, indentation must go in and out as the nesting does. */
function hasFalseStep(outcome: FixOutcome): boolean {
  const { text, start } = outcome.within(NEARBY);
  const { edits, from, before, after } = outcome;
  const first = start + edits[0].from - from;
  const last = start + edits[edits.length - 1].to - from + after.length - before.length;
  const steps = new Steps();
  const skipped = lineBefore(text, first - 1);
  const lines = text.slice(skipped);
  let end = 0;
  for (const tag of roughTags(lines)) {
    const step = steps.next(tag.kind, lines.slice(end, tag.start));
    end = tag.end;
    if (step === undefined || skipped + tag.start < first - 1) continue;
    if (step === 'disagrees') return true;
    if (skipped + tag.start >= last) return false;
  }
  return false;
}

/** The line break before the last tag that starts a line and stands before `place`. */
function lineBefore(text: string, place: number): number {
  for (let at = text.lastIndexOf('<', place - 1); at > 0; at = text.lastIndexOf('<', at - 1)) {
    const indent = indentAt(text, at);
    if (indent >= 0 && !'!?'.includes(text[at + 1]) && !text.includes('-->', at))
      return at - indent - 1;
  }
  return 0;
}

/** An end tag that starts its line is as far in as its start tag. */
function misalignsEndTag(outcome: FixOutcome): boolean {
  const { text, start } = outcome.within(NEARBY);
  const { scene, from, made } = outcome;
  const endTag = made.at(0);
  if (endTag?.kind !== 'end') return false;
  const own = indentAt(text, start + endTag.start);
  if (own < 0) return false;
  const open = scene.tags.elementsAt(Math.min(from + endTag.start, outcome.edits[0].from));
  const partners = open.filter(({ name }) => name === endTag.name);
  const indents = partners.map((partner) => indentAt(scene.text, partner.start));
  return indents.length > 0 && indents.every((indent) => indent >= 0 && indent !== own);
}
