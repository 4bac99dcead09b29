/** Validation of a document by all the grammars that apply to it. */
import { TextSource } from '../../io/text-source';
import type { ExternalId } from '../../parser';
import type { ScannerOptions } from '../../parser/engine';
import { detailOf, validityProblem, type Problem, type RelatedPlace } from '../../parser/problems';
import type { Range } from '../../parser/text';
import { dtdProblems } from './dtd';
import { loadDtdParts, type DtdParts } from './dtd-parts';
import { NotRead, type GrammarFiles } from './files';
import { GrammarFinder } from './grammars';
import { innerHints, readProlog, type Prolog } from './mentions';
import type { Grammar, ValidationRequest } from './request';
import { schemaProblems, type Locate } from './xsd';

export interface Validated {
  readonly problems: Problem[];
  /** How far it has read. A later problem can still lie before that, as an IDREF without its ID does. */
  readonly offset: number;
}

const NO_GRAMMAR =
  'There is nothing to validate by: the document names no DTD or schema, and none is given for it.';

/** Gives only validity problems. Whether the document is well-formed is for another pass to say. */
export async function* validate(request: ValidationRequest): AsyncGenerator<Validated> {
  const prolog = await readProlog(request.source, request.options, request.pace);
  if (!prolog.root) return;
  const { range } = prolog.root;
  const finder = new GrammarFinder(request);
  const broken = await finder.files.catalogFault();
  if (broken) {
    yield { problems: [validityProblem('grammar-not-read', range, broken.message)], offset: 0 };
    return;
  }

  const grammars = await finder.find(prolog);
  const [dtds, schemas, unsupported] = (['dtd', 'xsd', 'unsupported'] as const).map((kind) =>
    grammars.filter((grammar) => grammar.kind === kind),
  );
  const isOnly = unsupported.length === grammars.length;
  const problems = unsupported.map((grammar) => unsupportedProblem(grammar, range, isOnly));
  if (grammars.length === 0) problems.push(validityProblem('no-grammar', range, NO_GRAMMAR));
  const ofSchemas = schemas.length > 0 ? await bySchemas(request, finder, prolog, schemas) : [];
  yield { problems: problems.concat(ofSchemas), offset: 0 };
  for (const dtd of dtds) yield* byDtd(request, finder, prolog, dtd);
}

function unsupportedProblem(grammar: Grammar, root: Range, isOnly: boolean): Problem {
  const message = `The document was not checked against this ${grammar.language} grammar. Only DTDs and XML Schema 1.0 are supported.`;
  return validityProblem(
    isOnly ? 'not-validated' : 'partly-validated',
    grammar.range ?? root,
    message,
  );
}

/** `given` is a DTD that the DOCTYPE does not name. */
function partsOf(
  { source, options, pace }: ValidationRequest,
  finder: GrammarFinder,
  { doctype }: Prolog,
  given?: Grammar,
): Promise<DtdParts> {
  const externalSubset = given?.location;
  const withGiven: ScannerOptions = { ...options, externalSubset };
  const load = (id: ExternalId) =>
    given && id.systemId === externalSubset ? finder.loadGrammar(given) : finder.loadPart(id);
  return loadDtdParts({
    source: doctype ? source : new TextSource('<!DOCTYPE given>'),
    options: withGiven,
    pace,
    load,
    looksAhead: true,
  });
}

async function* byDtd(
  request: ValidationRequest,
  finder: GrammarFinder,
  prolog: Prolog,
  grammar: Grammar,
): AsyncGenerator<Validated> {
  const given = grammar.namedBy === 'DOCTYPE' ? undefined : grammar;
  const parts = await partsOf(request, finder, prolog, given);
  /** By their system ids as written. */
  const failures = new Map<string, NotRead>();
  const resolveEntity: DtdParts['resolveEntity'] = (id, kind) => {
    const part = parts.resolveEntity(id, kind);
    if (part instanceof NotRead) failures.set(id.systemId, part);
    return part;
  };

  function explained(problem: Problem): Problem {
    const related = problem.related && linked(problem.related, finder.files);
    const failure = takeCause(failures, problem);
    if (!failure) return related ? { ...problem, related } : problem;
    const { code, message, detail } = failure.report;
    const isWhole = failure.location === grammar.location || failure.location === grammar.file;
    const range =
      grammar.range && (given || covers(problem, grammar.range)) ? grammar.range : problem;
    return {
      ...validityProblem(code, range, message, detail),
      related: isWhole ? undefined : related,
    };
  }

  const options = { ...request.options, resolveEntity };
  for await (const { problems, offset } of dtdProblems(request.source, options, given?.location)) {
    yield { problems: problems.map(explained), offset };
    await request.pace.breathe();
  }
}

const covers = (outer: Range, inner: Range): boolean =>
  outer.start.offset <= inner.start.offset && inner.end.offset <= outer.end.offset;

/** The file that was not read, if the problem is about one or about what its lack did to the DTD. */
function takeCause(failures: Map<string, NotRead>, problem: Problem): NotRead | undefined {
  if (problem.code !== 'grammar-not-read' && problem.code !== 'not-validated') return undefined;
  const named = detailOf(problem, 'unread-file')?.systemId;
  const [first] = failures.keys();
  const id = named !== undefined && failures.has(named) ? named : first;
  const failure = failures.get(id);
  failures.delete(id);
  return failure;
}

/** The parser knows a copy of a remote file by its address, but a link must lead to the copy. */
function linked(related: RelatedPlace, files: GrammarFiles): RelatedPlace {
  return related.systemId ? { ...related, systemId: files.fileOf(related.systemId) } : related;
}

async function bySchemas(
  request: ValidationRequest,
  finder: GrammarFinder,
  prolog: Prolog,
  outer: readonly Grammar[],
): Promise<Problem[]> {
  const { source, pace } = request;
  const { resolveEntity } = await partsOf(request, finder, prolog);
  const options = { ...request.options, resolveEntity };
  const schemas = [...outer];
  if (!request.overrides || request.given.length === 0) {
    const hints = await innerHints(source, options, prolog.root?.tagEnd ?? 0, pace);
    const known = [prolog.root, ...outer].map((each) => each?.namespace);
    const added = hints.filter(({ namespace }) => !known.includes(namespace));
    schemas.push(...(await finder.grammarsOf(added)));
  }
  const locate = schemaLocator(finder, schemas, options.systemId ?? '');
  return schemaProblems({ ...request, options }, schemas, locate);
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
