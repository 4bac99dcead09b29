/** Validation of a document by all the grammars that apply to it. */
import { obstacleOf, validityProblem, type Problem } from '../../parser/problems';
import { ORIGIN, type Range } from '../../parser/text';
import { firstSyntaxError } from '../../trace/strict-pass';
import { gaveUp, together, verdictOf, type Validity, type Verdict } from '../../trace/verdict';
import { dtdProblems } from './dtd';
import { EntityFiles } from './entity-files';
import { NotRead } from './files';
import { GrammarFinder } from './grammars';
import { innerHints, readProlog, type Prolog } from './mentions';
import { notValidatedFor, partlyValidatedFor, stoppedBy } from './obstacles';
import type { Grammar, ValidationRequest } from './request';
import { schemaValidity, type Locate } from './xsd';

export interface Validated {
  readonly problems: Problem[];
  /** How far it has read. A later problem can still lie before that, as an IDREF without its ID does. */
  readonly offset: number;
}

/** Gives problems as they are found, and returns the verdict. An empty batch says nothing. */
export type Validation = AsyncGenerator<Validated, Verdict>;

const NO_GRAMMAR =
  'There is nothing to validate by: the document names no DTD or schema, and none is given for it.';
const NO_ROOT = 'The document was not validated, because it has no root element.';
const LATER_SCHEMA =
  'The fragment was not checked against this schema. A schema checks a document with one root.';

/** Gives only validity problems. Whether the document is well-formed is for another pass to say. */
export async function* validate(request: ValidationRequest): Validation {
  const validation = byAllGrammars(request);
  const isNew = newsTest(request);
  for (let step = await validation.next(); ; step = await validation.next()) {
    if (step.done) return step.value;
    const problems: Problem[] = [];
    for (const problem of step.value.problems)
      if (!isStop(problem) || (await isNew(problem))) problems.push(problem);
    yield { ...step.value, problems };
  }
}

/** Runs a validation to its end, or until `onBatch` gives a verdict in its place. */
export async function verdictAfter(
  validation: Validation,
  onBatch: (batch: Validated) => Promise<Verdict | void>,
): Promise<Verdict> {
  for (let step = await validation.next(); ; step = await validation.next()) {
    if (step.done) return step.value;
    const early = await onBatch(step.value);
    if (!early) continue;
    await validation.return(early);
    return early;
  }
}

const isSyntax = (problem: Problem): boolean => obstacleOf(problem) === 'syntax';

/** One that a DTD and a schema may both end with. */
const isStop = (problem: Problem): boolean =>
  isSyntax(problem) || problem.code === 'grammar-not-read' || problem.code === 'remote-grammar';

/** Makes a test that passes each stop once, and none at an error that the front shows itself. */
function newsTest({ syntaxErrors }: ValidationRequest): (stop: Problem) => Promise<boolean> {
  const said = new Set<string>();
  return async (stop) => {
    if (said.has(stop.message)) return false;
    said.add(stop.message);
    const shown = isSyntax(stop) ? await syntaxErrors?.() : undefined;
    return !shown?.some(({ start }) => start.offset <= stop.start.offset);
  };
}

async function* byAllGrammars(request: ValidationRequest): Validation {
  const prolog = await readProlog(request.source, request.options, request.pace);
  if (!prolog.root) return yield* refusal(await whyNoRoot(request));
  const { range } = prolog.root;
  const finder = new GrammarFinder(request);
  const broken = await finder.files.catalogFault();
  if (broken) return yield* refusal(validityProblem('grammar-not-read', range, broken.message));

  const grammars = await finder.find(prolog);
  if (grammars.length === 0)
    return yield* refusal(validityProblem('no-grammar', range, NO_GRAMMAR));
  const [dtds, schemas, unsupported] = (['dtd', 'xsd', 'unsupported'] as const).map((kind) =>
    grammars.filter((grammar) => grammar.kind === kind),
  );
  const isOnly = unsupported.length === grammars.length;
  const leftOut = unsupported.map((grammar) => unsupportedProblem(grammar, range, isOnly));
  if (schemas.length === 0) leftOut.push(...(await laterSchemas(request, prolog)));
  yield { problems: leftOut, offset: 0 };

  let verdict = verdictOf(leftOut);
  if (schemas.length > 0) {
    const validity = await bySchemas(request, finder, prolog, schemas);
    yield { problems: validity.problems, offset: 0 };
    verdict = together(verdict, validity.verdict);
  }
  for (const dtd of dtds) verdict = together(verdict, yield* byDtd(request, finder, prolog, dtd));
  return verdict;
}

function* refusal(reason: Problem): Generator<Validated, Verdict> {
  yield { problems: [reason], offset: 0 };
  return { kind: 'not-validated', reason };
}

async function whyNoRoot({ source, options, pace }: ValidationRequest): Promise<Problem> {
  const error = await firstSyntaxError(source, options, pace);
  return error
    ? stoppedBy(error)
    : notValidatedFor('roots', { start: ORIGIN, end: ORIGIN }, NO_ROOT);
}

function unsupportedProblem(grammar: Grammar, root: Range, isOnly: boolean): Problem {
  const message = `The document was not checked against this ${grammar.language} grammar. Only DTDs and XML Schema 1.0 are supported.`;
  return (isOnly ? notValidatedFor : partlyValidatedFor)(
    'language',
    grammar.range ?? root,
    message,
  );
}

/** Grammars are found from a fragment's first document, but a later one may name a schema. */
async function laterSchemas(request: ValidationRequest, { root }: Prolog): Promise<Problem[]> {
  const { source, options, pace } = request;
  if (!options.fragment || !root || !followsHints(request)) return [];
  const hints = await innerHints(source, options, root.tagEnd, pace);
  return hints.map(({ range }) => partlyValidatedFor('roots', range ?? root.range, LATER_SCHEMA));
}

const followsHints = ({ overrides, given }: ValidationRequest): boolean =>
  !overrides || given.length === 0;

async function* byDtd(
  request: ValidationRequest,
  finder: GrammarFinder,
  prolog: Prolog,
  dtd: Grammar,
): Validation {
  const { resolveEntity, explained, given } = await EntityFiles.load(request, finder, prolog, dtd);
  const options = { ...request.options, resolveEntity };
  let verdict: Verdict = { kind: 'valid' };
  for await (const batch of dtdProblems(request.source, options, given)) {
    const problems = batch.problems.map(explained);
    verdict = together(verdict, verdictOf(problems));
    yield { ...batch, problems };
    await request.pace.breathe();
  }
  return verdict;
}

async function bySchemas(
  request: ValidationRequest,
  finder: GrammarFinder,
  prolog: Prolog,
  outer: readonly Grammar[],
): Promise<Validity> {
  const { source, pace } = request;
  const entities = await EntityFiles.load(request, finder, prolog);
  const options = { ...request.options, resolveEntity: entities.resolveEntity };
  const schemas = [...outer];
  if (followsHints(request)) {
    const hints = await innerHints(source, options, prolog.root?.tagEnd ?? 0, pace);
    const known = [prolog.root, ...outer].map((each) => each?.namespace);
    const added = hints.filter(({ namespace }) => !known.includes(namespace));
    schemas.push(...(await finder.grammarsOf(added)));
  }
  const locate = schemaLocator(finder, schemas, options.systemId ?? '');
  const { verdict, problems } = await schemaValidity({ ...request, options }, schemas, locate);
  const lack = problems.find((problem) => obstacleOf(problem) === 'entity');
  if (lack) return gaveUp(entities.explained(lack));
  // A DTD that was not read may give attributes their defaults, which the schema would have to check.
  const unread = entities.unexplained();
  return { verdict: together(verdictOf(unread), verdict), problems: [...unread, ...problems] };
}

function schemaLocator(finder: GrammarFinder, named: readonly Grammar[], document: string): Locate {
  const { files } = finder;
  async function open(...[location, from, namespace]: Parameters<Locate>) {
    const grammar = named.find((each) => each.location === location && from === document);
    if (grammar) return files.openGrammar(grammar);
    if (location === undefined) {
      const found = namespace ? await files.locateNamespace(namespace) : undefined;
      return files.open(found ?? new Error('no catalog maps this namespace.'), namespace ?? '');
    }
    const reference = { systemId: location, baseURI: files.baseOf(from) };
    return files.open(await files.locateSchema(reference, namespace), location);
  }
  return async (...reference) => {
    const opened = await open(...reference);
    return opened instanceof NotRead
      ? opened.report
      : { url: opened.file, content: opened.content };
  };
}
