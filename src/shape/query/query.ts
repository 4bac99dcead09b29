/** XPath 1.0. Our parser reads, libxml2 evaluates, and we place and explain its results. */
import { LibxmlFailed, type Libxml } from '../../io/libxml/client';
import type { XPathValue } from '../../io/libxml/protocol';
import type { Pace } from '../../io/pace';
import { UserError } from '../../io/user-error';
import { nearMiss, oneOf } from '../../parser/problems';
import { counted } from '../../parser/text';
import type { QueryDocument } from './document';
import { Matches } from './matches';
import { Names } from './names';
import type { NameTest, PathPart, Paths, Syntax } from './syntax';
import { splitName, type Remark } from './tokens';
import { shown } from './vocabulary';

export type Scalar = number | string | boolean;

export type QueryOutcome =
  | { readonly value: Scalar }
  | { readonly matches: Matches; readonly whyEmpty?: Remark | undefined };

export interface QueryRequest {
  readonly document: QueryDocument;
  readonly syntax: Syntax;
  /** URIs by prefix, over the document's own. */
  readonly namespaces?: ReadonlyMap<string, string>;
  readonly libxml: Libxml;
  readonly pace: Pace;
}

const STEP = String.raw`(?:[^/[\]|*@\s]+|\*\[local-name\(\)='[^']*' and namespace-uri\(\)=[^\]]*\])`;
/** What Copy Path gives: every step below the root element has a position. */
const COPIED_PATH = new RegExp(String.raw`^/${STEP}(?:/${STEP}\[\d+\])+(?:/@${STEP})?$`);

/** A step that can reach one node from several. */
const CONVERGING_STEP = /^\/(\/|\s*\.\.|[^'"]*::)/;

class Query {
  private readonly names: Names;

  constructor(private readonly request: QueryRequest) {
    this.names = new Names(request.document, request.namespaces ?? new Map());
  }

  async run(): Promise<QueryOutcome> {
    const { syntax } = this.request;
    const { text, paths, counts } = syntax;
    this.names.check(syntax);
    if (counts) return { value: (await this.union(counts)).count };
    if (paths.length === 0)
      return { value: (await this.evaluate([this.widened(0, text.length)])) as Scalar };
    // Try a copied path unwidened first: widening shifts its positions if siblings share only a local name.
    const copied = COPIED_PATH.test(text.trim()) && (await this.select([text]));
    if (copied && copied.count > 0) return { matches: copied };
    const matches = await this.union(paths);
    return { matches, whyEmpty: matches.count > 0 ? undefined : await this.whyEmpty(paths[0]) };
  }

  private async whyEmpty(parts: readonly PathPart[]): Promise<Remark> {
    const { text, paths } = this.request.syntax;
    let good = 0;
    let before = 0;
    for (; good < parts.length - 1; good++) {
      const { count } = await this.union([parts.slice(0, good + 1)]);
      if (count === 0) break;
      before = count;
    }
    const { from, to, name } = parts[good];
    const sentences = [
      good === 0
        ? `${shown(text.slice(from, to))} matches nothing.`
        : `${shown(text.slice(parts[0].from, from))} matches ${counted(before, 'node')}, but ${shown(text.slice(from, to))} then matches nothing.`,
      name && (await this.advice(parts.slice(0, good + 1), name)),
      paths.length > 1 && 'The rest of the union is empty too.',
    ];
    return { message: sentences.filter(Boolean).join(' '), from, to };
  }

  /** For a name that matches nothing, says which names would match. */
  private async advice(parts: readonly PathPart[], name: NameTest): Promise<string | undefined> {
    const stages = this.stagesOf(parts, name.from);
    const there = (await this.select(stages.with(-1, `${stages.at(-1)}*`))).distinctNames();
    const tests = [...new Set(there.map((each) => this.names.testOf(each, name.ofElements)))];
    const [, localName] = splitName(name.text);
    const namesake = there.find((each) => each.localName === localName);
    const meant = namesake
      ? this.names.testOf(namesake, name.ofElements)
      : nearMiss(name.text, tests);
    if (meant) return `Did you mean ${shown(meant, Infinity)}?`;
    if (name.ofElements) {
      const elsewhere = await this.select([`//${this.widened(name.from, name.to)}`]);
      if (elsewhere.count > 0) return `There is one at ${shown(elsewhere.at(0, 0).path, 200)}.`;
    }
    return tests.length > 0 ? `That step can match ${oneOf(tests)}.` : undefined;
  }

  /** libxml2 drops duplicates in quadratic time, so we merge the results of `|` and of converging steps. */
  private union(paths: Paths): Promise<Matches> {
    return this.select(...paths.map((parts) => this.stagesOf(parts)));
  }

  private stagesOf(parts: readonly PathPart[], end = parts[parts.length - 1].to): string[] {
    const { text } = this.request.syntax;
    // Do not split the path: namespace nodes are freed after each evaluation.
    const cuts = /namespace\s*::/.test(text) ? [] : parts.slice(1);
    const starts = [
      parts[0],
      ...cuts.filter(({ from, to }) => CONVERGING_STEP.test(text.slice(from, to))),
    ];
    return starts.map(
      ({ from }, i) => (i > 0 ? '.' : '') + this.widened(from, starts.at(i + 1)?.from ?? end),
    );
  }

  private widened(from: number, to: number): string {
    return this.names.widened(this.request.syntax, { from, to });
  }

  private async select(...paths: string[][]): Promise<Matches> {
    const values = [];
    for (const stages of paths) values.push(await this.evaluate(stages));
    const sets = values.filter((value) => typeof value === 'object');
    return new Matches(sets, this.request.document.nodes, this.names);
  }

  private async evaluate(stages: string[]): Promise<XPathValue> {
    const { document, libxml, pace } = this.request;
    const job = { key: document.key, stages, namespaces: [...this.names.bound] };
    await pace.breathe();
    let result = await libxml.run('query', job, pace);
    if (result.kind === 'needs-document')
      result = await libxml.run('query', { ...job, xml: document.xml }, pace);
    if (result.kind !== 'evaluated' || result.nodes !== document.nodes.count)
      throw new LibxmlFailed('libxml2 read other nodes than we did');
    return result.value;
  }
}

/** Throws `WrongExpression` for an unbound prefix, `UserError` if libxml2 fails, and `Cancelled`. */
export async function runQuery(request: QueryRequest): Promise<QueryOutcome> {
  try {
    return await new Query(request).run();
  } catch (error) {
    if (!(error instanceof LibxmlFailed)) throw error;
    throw new UserError(`The expression was not evaluated, because ${error.message}.`);
  }
}
