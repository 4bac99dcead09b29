import { here, type Problem } from '../base/problems';
import { validityProblem, type ValidityCode } from '../base/validity';
import { hasUnread, unreadIn } from '../base/values';
import type { Entity } from '../dtd/model';
import { Rules, linkTo, type AttributeRule, type ElementRule, type DtdPlace } from './rules';
import { expectedInstead, tokensOf } from './values';
import { quoted, tag } from './words';

const MOST_PROBLEMS = 1000;

/** Hears a DTD's declarations, makes `Rules` of them, and checks the constraints on the DTD itself. */
export class Declarations {
  readonly rules = new Rules();
  private readonly notations = new Map<string, DtdPlace>();
  private readonly usedNotations: [name: string, place: DtdPlace][] = [];
  private readonly notationAttributes: [element: string, place: DtdPlace][] = [];

  constructor(private readonly namespaces: boolean) {}

  element(name: string, model: string, place: DtdPlace): void {
    const { elements } = this.rules;
    const first = elements.get(name);
    if (first) return this.fail(place, `${tag(name)} is declared twice.`, first.place);
    const content = contentOf(model);
    elements.set(name, { name, content, model, place, attributes: this.rules.attributesOf(name) });
    const repeat = content === 'mixed' ? repeatIn(wordsOf(model)) : undefined;
    if (repeat) this.fail(place, `The content of ${tag(name)} lists ${tag(repeat)} twice.`);
  }

  /** `declared` is the type as `attributeDecl` gives it. */
  attribute(element: string, declared: string, definition: Omit<AttributeRule, 'choices'>): void {
    const words = declared.endsWith(')') ? wordsOf(declared) : undefined;
    const rule = { ...definition, choices: words && new Set(words) };
    const { name, type, place } = rule;
    const subject = `The attribute ${quoted(name)} of ${tag(element)}`;
    const fault = this.attributeFault(rule, words);
    if (fault) this.fail(place, `${subject} ${fault}.`);

    const attributes = this.rules.attributesOf(element);
    if (attributes.byName.has(name)) return;
    // A default that is wrong has had its error, and is not held against each element.
    attributes.add(fault ? { ...rule, value: undefined } : rule);
    this.rules.hasIdReferences ||= type.startsWith('IDREF');
    if (type !== 'ID' && type !== 'NOTATION') return;
    const first = (attributes.single[type] ??= rule);
    if (first !== rule) {
      const message = `${subject} is a second one of type ${type}, after ${quoted(first.name)}. Only one is allowed.`;
      this.fail(place, message, first.place);
    }
    if (type === 'ID') return;
    this.notationAttributes.push([element, place]);
    for (const notation of rule.choices ?? []) this.useNotation(notation, place);
  }

  notation(name: string, place: DtdPlace): void {
    const first = this.notations.get(name);
    if (first) this.fail(place, `The notation ${quoted(name)} is declared twice.`, first);
    else this.notations.set(name, place);
  }

  useNotation(name: string, place: DtdPlace): void {
    this.usedNotations.push([name, place]);
  }

  /** `what` began in one entity, and goes on at `place` in another. */
  badNesting(what: string, place: DtdPlace): void {
    this.fail(place, `${what} must start and end in the same parameter entity.`);
  }

  /** A parameter entity or the external subset was not read. Without `entity` it is not declared. */
  skipped(name: string, entity: Entity | undefined, place: DtdPlace): void {
    const [code, what]: [ValidityCode, string] = entity
      ? ['grammar-not-read', `${entity.label} was not read`]
      : ['invalid-dtd', `The parameter entity ${quoted(`${name};`)} is not declared`];
    const gap = problemAt(code, place, `${what}, so the document was not validated.`);
    if (entity?.external) gap.detail = { kind: 'unread-file', systemId: entity.external.systemId };
    this.rules.gap ??= gap;
  }

  /** Checks what a later declaration could still have corrected. */
  finish(): Rules {
    if (this.rules.gap) return this.rules;
    for (const [name, place] of this.usedNotations) {
      if (!this.notations.has(name))
        this.fail(place, `The notation ${quoted(name)} is not declared.`);
    }
    for (const [element, place] of this.notationAttributes) {
      if (this.rules.elements.get(element)?.content === 'EMPTY')
        this.fail(place, `${tag(element)} is EMPTY, and so cannot have a NOTATION attribute.`);
    }
    return this.rules;
  }

  private attributeFault(rule: AttributeRule, words: string[] | undefined): string | undefined {
    const { name, type, value } = rule;
    const repeat = words && repeatIn(words);
    if (repeat) return `lists ${quoted(repeat)} twice`;
    if (name === 'xml:space' && !words?.every((word) => word === 'default' || word === 'preserve'))
      return 'must be declared as a choice of "default", "preserve" or both';
    if (value === undefined) return undefined;
    if (type === 'ID') return 'is an ID, and so must be #IMPLIED or #REQUIRED';
    if (hasUnread(value)) {
      if (this.rules.gap) return undefined;
      return `has a default with ${quoted(`&${unreadIn(value)};`)}, which is not declared before it`;
    }
    if (type === 'CDATA') return undefined;
    const expected = tokensOf(rule, value)
      .map((token) => expectedInstead(rule, token, this.namespaces))
      .find(Boolean);
    return expected && `has the default ${quoted(value)}. Expected ${expected}`;
  }

  private fail(place: DtdPlace, message: string, first?: DtdPlace): void {
    const { problems } = this.rules;
    if (problems.length === MOST_PROBLEMS) return;
    const problem = problemAt('invalid-dtd', place, message);
    if (first) problem.related ??= linkTo(first, here('The first is declared'));
    problems.push(problem);
  }
}

function problemAt(code: ValidityCode, place: DtdPlace, message: string): Problem {
  const problem = validityProblem(code, place.range, message);
  if (place.inEntity) problem.inEntity = true;
  if (place.inFile) problem.related = linkTo(place, here('It stands'));
  return problem;
}

function contentOf(model: string): ElementRule['content'] {
  if (model === 'EMPTY' || model === 'ANY') return model;
  return model.startsWith('(#') ? 'mixed' : 'elements';
}

/** The alternatives in `(a|b)`. */
const wordsOf = (list: string): string[] =>
  list.slice(list.indexOf('(') + 1, list.lastIndexOf(')')).split('|');

function repeatIn(words: readonly string[]): string | undefined {
  const seen = new Set<string>();
  for (const word of words) {
    if (seen.has(word)) return word;
    seen.add(word);
  }
  return undefined;
}
