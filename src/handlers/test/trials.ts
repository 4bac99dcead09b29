/** Which variations a document allows. */
import type { ParserOptions } from '../../parser';
import type { Variation } from '../run/outcome';
import type { Finding } from '../run/runner';
import type { Comparison, Difference } from './compare';
import { explainAttributes, explainPrefixes } from './explain-names';
import { explainText } from './explain-text';
import type { Diagnosis } from './place';
import type { Result } from './result';
import { declaredPrefixes, withAttributesMoved, withPrefixesRenamed } from './substitutes';
import type { Survey } from './survey';

export interface Trial {
  readonly variation: Finding['variation'];
  /** Follows "with" and "tried". */
  readonly title: string;
  readonly change: Variation;
  /** Undoes the variation in what the code merely passed on. */
  readonly restore?: (text: string) => string;
  readonly explain: (comparison: Comparison, difference: Difference) => Diagnosis;
}

const TEXT: Trial = {
  variation: 'text',
  title: 'text in several pieces',
  change: { text: 'pieces' },
  explain: explainText,
};

/** The trials that a document allows. Each omission says what is left out, and why. */
interface TrialPlan {
  readonly trials: readonly Trial[];
  readonly omissions: readonly string[];
}

const omitted = (...omissions: string[]): TrialPlan => ({ trials: [], omissions });

function attributeTrials(survey: Survey): TrialPlan {
  const title = 'attributes in another order';
  const substitute = withAttributesMoved(survey);
  if (!substitute) return omitted(`Did not try ${title}: no tag has two.`);
  const trial: Trial = {
    variation: 'attributes',
    title,
    change: { text: 'whole', substitute },
    explain: explainAttributes,
  };
  return { trials: [trial], omissions: [] };
}

function prefixTrials(survey: Survey, options: ParserOptions, expected: Result): TrialPlan {
  const title = 'other namespace prefixes';
  const declared = [...declaredPrefixes(survey)];
  if (declared.length === 0) return omitted(`Did not try ${title}: the document declares none.`);
  if (options.namespaces === false)
    return omitted(`Did not try ${title}: namespaces are turned off.`);
  const omissions = declared.flatMap(([prefix, reason]) =>
    reason ? `Did not rename the prefix \`${prefix}\`: it is ${reason}.` : [],
  );
  const free = declared.flatMap(([prefix, reason]) => (reason ? [] : prefix));
  if (free.length === 0) return { trials: [], omissions };
  const made = [...Object.values(expected.printed), ...expected.fields].join(' ');
  const { substitute, names, restore } = withPrefixesRenamed(survey, free, made);
  const explain: Trial['explain'] = (comparison, difference) =>
    explainPrefixes(comparison, difference, names);
  const change: Variation = { text: 'whole', substitute };
  return { trials: [{ variation: 'prefixes', title, change, restore, explain }], omissions };
}

export function trialsFor(survey: Survey, options: ParserOptions, expected: Result): TrialPlan {
  const others = survey.isWellFormed
    ? [attributeTrials(survey), prefixTrials(survey, options, expected)]
    : [omitted('Did not vary attributes or prefixes: the document is not well-formed.')];
  return {
    trials: [TEXT, ...others.flatMap(({ trials }) => trials)],
    omissions: others.flatMap(({ omissions }) => omissions),
  };
}
