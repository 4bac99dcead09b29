import { Char, Is, ENTITY_TEXT, isPairAt } from '../base/chars';
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import { markUnread } from '../base/values';
import type { Entity } from '../dtd/model';
import type { State } from '../scanner/state';
import { reportIllegal } from './characters';
import { findEntity, readReference } from './reference';

/** Text that gives an attribute value: the literal itself, or an entity that it refers to. */
export interface ValueSource {
  readonly text: string;
  from: number;
  readonly to: number;
  /** Set where `text` is not the scanner's: the entity it is from, and what to blame for it. */
  readonly origin?: { readonly entity: Entity; readonly range: () => Range };
}

/**
 * AttValue ::= '"' ([^<&"] | Reference)* '"', without its quotes and normalised by section 3.3.3.
 * An entity that was not read is left in it, marked.
 */
export function normalizeValue(s: State, literal: ValueSource, inExternalMarkup = false): string {
  const sources = [literal];
  let value = '';
  let entityFailed = false;

  for (let source = sources.at(-1); source; source = sources.at(-1)) {
    const { text, from, to, origin } = source;
    const classes = origin ? ENTITY_TEXT : s.classes;
    let i = from;
    while (i < to && classes[text.charCodeAt(i)] & Is.PlainValue) i++;
    value += text.slice(from, i);
    if (i >= to) {
      sources.pop();
      continue;
    }

    const code = text.charCodeAt(i);
    source.from = i + 1;
    if (classes[code] & Is.Space) {
      if (origin || !s.startsTwoCharacterLineEnd(i)) value += ' ';
    } else if (code === Char.Ampersand) {
      value += expand(source, i);
    } else if (code === Char.Less) {
      fail(source, i, (range) =>
        createProblem('bare-less-than', range, 'stands in an attribute value'),
      );
      value += '<';
    } else if (isPairAt(text, i)) {
      value += text.slice(i, ++source.from);
    } else if (classes[code] & Is.Legal) {
      value += text[i];
    } else if (!origin) {
      reportIllegal(s, i);
      value += '\ufffd';
    }
  }
  return value;

  function fail(
    { origin, from }: ValueSource,
    start: number,
    fault: (range: Range) => Problem,
  ): string {
    if (!origin) s.report(fault(s.range(start, from)));
    else if (!entityFailed) s.report(fault(origin.range()), origin.entity);
    entityFailed ||= origin !== undefined;
    return '';
  }

  function expand(source: ValueSource, start: number): string {
    const { end, name, text, fault } = readReference(source.text, start, s.xml11);
    source.from = end;
    if (fault) fail(source, start, fault);
    if (text !== undefined) return text;

    const entity = findEntity(s, name, inExternalMarkup);
    if (typeof entity === 'function') fail(source, start, entity);
    if (typeof entity !== 'object') return markUnread(name);
    s.spend((entity.source?.length ?? 1) - 1, sources.length);
    if (entity.source === undefined) {
      const reason = 'is external, and so cannot stand in an attribute value';
      return fail(source, start, (range) =>
        createProblem('forbidden-entity', range, `&${name};`, reason),
      );
    }
    if (sources.some(({ origin }) => origin?.entity === entity)) {
      return fail(source, start, (range) => createProblem('recursive-entity', range, `&${name};`));
    }
    const range = source.origin?.range ?? (() => s.range(start, end));
    sources.push({
      text: entity.source,
      from: 0,
      to: entity.source.length - 1,
      origin: { entity, range },
    });
    return '';
  }
}
