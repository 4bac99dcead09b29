import type { OpenElement } from '../../parser/engine';
import type { TraceEvent } from '../event';
import { parseCondition, parseHitCondition, type Condition } from './condition';

export interface Conditions {
  readonly condition?: string;
  readonly hitCondition?: string;
}

export class Breakpoint {
  /** Matches up to and with the current event. Going back takes them away again. */
  hits = 0;
  readonly condition: Condition | undefined;
  readonly isDue: (hits: number) => boolean;

  /** Throws a ConditionError for a condition that cannot be parsed. */
  constructor(
    readonly reason: 'breakpoint' | 'function breakpoint' | 'exception',
    readonly appliesTo: (event: TraceEvent, number: number) => boolean,
    { condition, hitCondition }: Conditions = {},
  ) {
    this.condition = condition?.trim() ? parseCondition(condition) : undefined;
    this.isDue = hitCondition?.trim() ? parseHitCondition(hitCondition) : () => true;
  }
}

export class Breakpoints {
  all: readonly Breakpoint[] = [];

  /** The protocol sets all breakpoints of one sort at once. */
  replace(reason: Breakpoint['reason'], breakpoints: Breakpoint[]): void {
    this.all = [...this.all.filter((each) => each.reason !== reason), ...breakpoints];
  }
}

/** The start tags that a pattern such as `title`, `cd/title`, `/catalog/cd` or `*` names. */
export function startTagsNamed(pattern: string): (event: TraceEvent) => boolean {
  const steps = pattern.trim().replace(/^<|>$/g, '').split('/').filter(Boolean).reverse();
  const isAbsolute = /^\s*\/[^/]/.test(pattern);
  const fits = ({ depth, name }: OpenElement, step: string) =>
    depth > 0 && [name.qName, name.localName, '*'].includes(step);
  return ({ tag, element }) => {
    if (tag !== 'open' || (isAbsolute && element.depth !== steps.length)) return false;
    let each = element;
    for (const step of steps) {
      if (!fits(each, step)) return false;
      each = each.parent;
    }
    return steps.length > 0;
  };
}
