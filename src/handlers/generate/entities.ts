import { readReference } from '../../parser/markup';
import type { ParserNeeds } from '../../shape/structure/parser-needs';
import { MOST_FIELDS, needsJavaSax } from './refusals';

const LONGEST_ENTITY = 16_000;

/** The entities that stand for plain text, fully expanded. Throws if the document uses another. */
export function textEntities({
  entities,
  entitiesInText,
  entitiesInAttributes,
}: ParserNeeds): Map<string, string> {
  const expanded = new Map<string, string>();
  const expand = (value: string): string | undefined => {
    let text = '';
    let from = 0;
    for (let at; (at = value.indexOf('&', from)) >= 0;) {
      const reference = readReference(value, at, false);
      const meaning = reference.text ?? expanded.get(reference.name);
      if (meaning === undefined || text.length > LONGEST_ENTITY) return undefined;
      text += value.slice(from, at) + meaning;
      from = reference.end;
    }
    text += value.slice(from);
    return value.includes('<') || text.length > LONGEST_ENTITY ? undefined : text;
  };
  // An entity may refer to one that is declared after it, so repeat until no more can be expanded.
  for (let before = -1; before < expanded.size && expanded.size <= MOST_FIELDS;) {
    before = expanded.size;
    for (const [name, value] of entities) {
      const text = expanded.has(name) ? undefined : expand(value);
      if (text !== undefined) expanded.set(name, text);
    }
  }
  const lacking = [...entitiesInText, ...entitiesInAttributes].find((name) => !expanded.has(name));
  if (lacking !== undefined)
    throw needsJavaSax(
      `The entity &${lacking}; is more than a short text, and only a parser that reads the DTD can expand it.`,
    );
  const broken = [...entitiesInAttributes].find((name) =>
    /[\t\n\r]/.test(expanded.get(name) ?? ''),
  );
  if (broken !== undefined)
    throw needsJavaSax(
      `The entity &${broken}; puts a line break or tab in an attribute, which this parser would not read as a space.`,
    );
  return expanded;
}
