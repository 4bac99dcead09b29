import { createProblem, note, relate } from '../base/problems';
import type { AttributeSlot } from '../scanner/attributes';
import type { State } from '../scanner/state';

/** "Unique Att Spec": reports and removes each attribute whose key an earlier one in the tag has. */
export function dropRepeats(s: State, keyOf: (slot: AttributeSlot) => string): void {
  const rangeOf = ({ start, valueEnd, name }: AttributeSlot) =>
    start < 0
      ? s.range(s.start, s.start + 1)
      : s.range(start, Math.max(valueEnd + 1, start + name.qName.length));
  s.attributes.dropRepeats(keyOf, (repeat, first) => {
    if (s.isSaturated) return;
    const firstRange = rangeOf(first);
    const problem = s.report(
      createProblem('duplicate-attribute', rangeOf(repeat), repeat.name.qName),
    );
    relate(problem, firstRange, note(`First given here as "${first.name.qName}"`));
    if (repeat.start >= 0 && s.attributeValue(repeat) === s.attributeValue(first))
      problem.detail = { kind: 'same-value' };
  });
}
