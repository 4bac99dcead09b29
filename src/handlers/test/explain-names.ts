/** Traces a difference to an attribute that moved, or to a name whose prefix changed. */
import { lineage } from '../../parser/engine';
import type { Range } from '../../parser/text';
import type { Comparison, Difference } from './compare';
import { divergences, findValue, whereItShowed, type Explanation } from './place';
import { textOf } from './result';
import { plainAttributes } from './substitutes';
import { prefixOf, rangeOfAttribute, type Part } from './survey';

const BY_INDEX =
  'The handler reads an attribute by its index, but attributes may come in any order; ask for it by name.';
const BY_ORDER =
  'The result depends on the order of attributes, which means nothing in XML; ask for each by name.';

export function explainAttributes(comparison: Comparison, difference: Difference): Explanation {
  const { survey, actual } = comparison;
  const moved = survey.parts.flatMap((tag, step) => {
    const all = plainAttributes(tag);
    if (all.length < 2) return [];
    return all.map((attribute, i) => ({
      step,
      tag,
      attribute,
      value: attribute.value,
      isSwapped: textOf(difference.actual).includes(all[(i + 1) % all.length].value),
    }));
  });
  const isByPosition = ({ step }: { step: number }): boolean =>
    !!actual.steps.get(step)?.byPosition;
  const swapped = findValue(
    comparison,
    difference,
    moved.filter(({ isSwapped }) => isSwapped),
  );
  if (swapped) {
    const range = rangeOfAttribute(survey, swapped.tag, swapped.attribute);
    return { difference, range, advice: BY_INDEX };
  }
  const steps = new Set(difference.what === 'thrown' ? [difference.step] : divergences(comparison));
  const diverging = moved.filter(({ step }) => steps.has(step));
  const cause =
    diverging.find(isByPosition) ??
    moved.find(isByPosition) ??
    diverging.at(0) ??
    findValue(comparison, difference, moved);
  const range = cause?.tag ?? whereItShowed(comparison, difference);
  return { difference, range, advice: cause && isByPosition(cause) ? BY_INDEX : BY_ORDER };
}

interface Name {
  readonly qName: string;
  readonly range: Range;
}

const BY_NAMESPACE = 'turn namespaces on, and compare the namespace URI and the local name.';

/** `names` has the new name of each prefix that was changed. */
export function explainPrefixes(
  comparison: Comparison,
  difference: Difference,
  names: ReadonlyMap<string, string>,
): Explanation {
  const { survey } = comparison;
  const isRenamed = ({ qName }: { qName: string }): boolean => names.has(prefixOf(qName));
  const elementOf = ({ element }: Pick<Part, 'element'>): Name => ({
    qName: element.name.qName,
    range: element,
  });
  const values = survey.parts.flatMap((part, step) => {
    const around = (): Name | undefined =>
      lineage(part.element)
        .map((element) => elementOf({ element }))
        .findLast(isRenamed);
    return [
      { step, value: part.text, name: around },
      ...plainAttributes(part).map((attribute) => ({
        step,
        value: attribute.value,
        name: () =>
          isRenamed(attribute)
            ? { qName: attribute.qName, range: rangeOfAttribute(survey, part, attribute) }
            : around(),
      })),
    ];
  });
  const byValue = findValue(comparison, difference, values);
  const steps = difference.what === 'thrown' ? [difference.step] : divergences(comparison);
  const tag = steps
    .flatMap((step) => survey.parts.at(step) ?? [])
    .find((part) => isRenamed(elementOf(part)) || part.attributes.some(isRenamed));
  const [only, other] = (tag?.attributes.filter(isRenamed) ?? []).map(
    (each) => each.qName,
  ) as Partial<string[]>;
  const atTag =
    tag && (isRenamed(elementOf(tag)) ? elementOf(tag) : { qName: only ?? '', range: tag });
  const isInTag = byValue && survey.parts[byValue.step] === tag;
  const cause = isInTag || !atTag ? (byValue?.name() ?? atTag) : atTag;
  const range = cause?.range ?? whereItShowed(comparison, difference);
  if (!cause || (cause.range === tag && other && prefixOf(other) !== prefixOf(cause.qName))) {
    const advice = `The result depends on namespace prefixes, which a producer may choose freely; ${BY_NAMESPACE}`;
    return { difference, range, advice };
  }
  const prefix = prefixOf(cause.qName);
  const advice = `The handler relies on the prefix \`${prefix}\`, but a producer may choose any other, such as \`${names.get(prefix)}\`; ${BY_NAMESPACE}`;
  return { difference, range, advice };
}
