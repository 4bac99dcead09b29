/** DTD validation as a pass of its own, beside the one that finds well-formedness errors. */
import type { Source } from '../../io/source';
import type { ParserOptions } from '../../parser';
import {
  Token,
  Validator,
  notValidated,
  type ScannerOptions,
  type State,
} from '../../parser/engine';
import type { Problem, ProblemCode } from '../../parser/problems';
import { pass } from '../../trace/pass';

/** Errors in the document's own text that may show only once its external DTD has been read. */
const FROM_DECLARATIONS = new Set<ProblemCode>(['forbidden-entity', 'recursive-entity', 'limit']);

/**
 * Gives the validity problems of each batch, and the offset reached. It ends at the first
 * well-formedness error. External parts come from `options.resolveEntity`. `given` is the system id
 * of a DTD that replaces the document's external subset, or serves a document without a DOCTYPE.
 */
export async function* dtdProblems(
  source: Source,
  options: ParserOptions,
  given?: string,
): AsyncGenerator<{ problems: Problem[]; offset: number }> {
  const problems: Problem[] = [];
  let validator: Validator | undefined;
  const onToken = (token: Token, scanner: State): boolean => {
    validator ??= new Validator(scanner, (problem) => problems.push(problem));
    validator.take(token);
    const error = validator.stoppedBy;
    if (error && comesFromDtd(error, token, scanner)) problems.push(notValidated(error));
    return error !== undefined;
  };
  const validating: ScannerOptions = { ...options, validates: true, externalSubset: given };
  for await (const offset of pass(source, validating, { onToken }))
    yield { problems: problems.splice(0), offset };
}

/** A parse that reads no external DTD may not meet such an error, and the document would look valid. */
function comesFromDtd(error: Problem, token: Token, { externals, element }: State): boolean {
  if (token === Token.Doctype) return true;
  if (externals.size === 0) return false;
  const hasDefaults = token === Token.StartTag && element.name.type?.hasQualifiedDefaults === true;
  return error.inEntity === true || FROM_DECLARATIONS.has(error.code) || hasDefaults;
}
