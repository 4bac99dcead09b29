import { nearMissOf } from '../base/details';
import type { Position, Range } from '../base/position';
import { here, type Problem } from '../base/problems';
import { validityProblem, type ValidityCode } from '../base/validity';
import type { State } from '../scanner/state';
import { linkTo, type DtdPlace } from './rules';
import { quoted } from './words';

/** An element, an attribute or the DOCTYPE's root, as the DTD has it. */
interface Declared {
  readonly name: string;
  readonly place: DtdPlace;
}

/** Gathers the problems of one document, each tied to its declaration. */
export class Findings {
  private readonly againstStandalone = new Set<Declared>();

  constructor(
    private readonly s: State,
    readonly add: (problem: Problem) => void,
    /** It says standalone="yes", and is held to that. */
    readonly isStandalone: boolean,
  ) {}

  /** `range` is in the current token. The near miss `meant` is dropped inside an entity, where the range is the reference. */
  report(...details: Parameters<Findings['draft']>): Problem {
    const problem = this.draft(...details);
    this.add(problem);
    return problem;
  }

  /** A problem that is not reported yet. */
  draft(
    code: ValidityCode,
    range: Range,
    message: string,
    declared?: Declared,
    meant?: string,
  ): Problem {
    const entity = this.s.frames.at(-1)?.entity;
    const problem = entity
      ? validityProblem(code, range, `In ${entity.label}: ${message}`)
      : validityProblem(code, range, message, nearMissOf(meant));
    if (entity) problem.inEntity = true;
    if (declared) problem.related = declarationOf(declared);
    return problem;
  }

  /** The document depends on a declaration in the way that `how` says. Each is reported once. */
  dependsOn(declared: Declared, range: Range, how: string): void {
    if (this.againstStandalone.has(declared)) return;
    this.againstStandalone.add(declared);
    const message = `${how} by a declaration outside the document, which says standalone="yes".`;
    this.report('invalid', range, message, declared);
  }

  /** The name in the start tag of the element that was just opened or closed. */
  get startName(): Range {
    const { reference, element } = this.s;
    return reference ?? onOneLine(element.start, '<'.length, element.name.length);
  }

  get endName(): Range {
    const { reference, element, empty, tokenStart } = this.s;
    if (reference || empty) return this.startName;
    return onOneLine(tokenStart, '</'.length, element.name.length);
  }

  get token(): Range {
    return { start: this.s.tokenStart, end: this.s.tokenEnd };
  }
}

export const declarationOf = ({ name, place }: Declared): Problem['related'] =>
  linkTo(place, here(`${quoted(name)} is declared`));

/** `length` characters that start `skipped` after a position. */
export function onOneLine(
  { offset, line, column }: Position,
  skipped: number,
  length: number,
): Range {
  const at = (more: number): Position => ({ offset: offset + more, line, column: column + more });
  return { start: at(skipped), end: at(skipped + length) };
}
