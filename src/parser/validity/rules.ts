/** What a validating parser keeps of a DTD, besides the `Dtd` that every parse keeps. */
import type { Range } from '../base/position';
import type { Note, Problem } from '../base/problems';
import { Budget, ContentModel } from './content-model';

/** Where something stands in a DTD. */
export interface DtdPlace {
  /** In the document: the thing itself, or the reference that led to it. */
  readonly range: Range;
  readonly inEntity: boolean;
  /** Where it stands in another file. Lines are counted only on demand. */
  readonly inFile?: () => Range & { readonly systemId: string };
}

export interface AttributeRule {
  readonly name: string;
  /** As `Attributes.getType` names it, so an enumeration is NMTOKEN. */
  readonly type: string;
  readonly choices: ReadonlySet<string> | undefined;
  /** `#REQUIRED`, `#IMPLIED` or `#FIXED`. */
  readonly mode: string | null;
  readonly value: string | undefined;
  readonly place: DtdPlace;
}

export interface ElementRule {
  readonly name: string;
  readonly content: 'EMPTY' | 'ANY' | 'mixed' | 'elements';
  /** As `elementDecl` gives it. */
  readonly model: string;
  readonly place: DtdPlace;
  readonly attributes: AttributeRules;
  automaton?: ContentModel;
}

/** The attributes of one element type. */
export class AttributeRules {
  readonly byName = new Map<string, AttributeRule>();
  readonly required: AttributeRule[] = [];
  readonly defaulted: AttributeRule[] = [];
  /** Of these types an element may have only one attribute. */
  readonly single: { ID?: AttributeRule; NOTATION?: AttributeRule } = {};

  add(rule: AttributeRule): void {
    this.byName.set(rule.name, rule);
    if (rule.mode === '#REQUIRED') this.required.push(rule);
    if (rule.value !== undefined) this.defaulted.push(rule);
  }
}

/** The names of all attributes of a DTD, and the values of all its enumerations. */
interface AttributeWords {
  readonly attributes: ReadonlySet<string>;
  readonly values: ReadonlySet<string>;
}

function wordsOf(lists: readonly AttributeRules[]): AttributeWords {
  const rules = lists.flatMap(({ byName }) => [...byName.values()]);
  return {
    attributes: new Set(rules.map(({ name }) => name)),
    values: new Set(rules.flatMap(({ choices }) => [...(choices ?? [])])),
  };
}

export class Rules {
  /** The name in the DOCTYPE. */
  root: { readonly name: string; readonly place: DtdPlace } | undefined;
  readonly elements = new Map<string, ElementRule>();
  /** What is wrong with the DTD itself. */
  readonly problems: Problem[] = [];
  /** Why no document can be held to it: the first part that is missing. */
  gap: Problem | undefined;
  hasIdReferences = false;
  private readonly attributes = new Map<string, AttributeRules>();
  private readonly budget = new Budget();
  private words: AttributeWords | undefined;

  /** Ask only once the DTD has been read. */
  get known(): AttributeWords {
    return (this.words ??= wordsOf([...this.attributes.values()]));
  }

  attributesOf(element: string): AttributeRules {
    let rules = this.attributes.get(element);
    if (!rules) this.attributes.set(element, (rules = new AttributeRules()));
    return rules;
  }

  /** For mixed or element content. It may throw TOO_COMPLEX, as may the automaton. */
  automatonOf(rule: ElementRule): ContentModel {
    // `#PCDATA` counts as the name of an element that never comes.
    return (rule.automaton ??= new ContentModel(
      rule.model === '(#PCDATA)' ? '(#PCDATA)*' : rule.model,
      this.budget,
    ));
  }
}

/** A problem's `related`, for a place in the DTD. */
export function linkTo({ range, inFile }: DtdPlace, said: Note): Problem['related'] {
  return { ...(inFile?.() ?? { start: range.start, end: range.end }), ...said };
}
