/** XPath 1.0. Our parser reads, libxml2 evaluates, and we place and explain its results. */
import { LibxmlFailed, type Libxml } from '../../io/libxml/client';
import type { XPathValue } from '../../io/libxml/protocol';
import type { Pace } from '../../io/pace';
import { nearMiss, oneOf } from '../../parser/problems';
import { counted } from '../../parser/text';
import { ShapeError } from '../shape-error';
import type { QueryDocument } from './document';
import { Matches } from './matches';
import { Names } from './names';
import type { NameTest, Part, Syntax } from './syntax';
import { splitName, type Remark } from './tokens';
import { shown } from './vocabulary';

export type Scalar = number | string | boolean;

export type Outcome =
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

class Query {
  private readonly names: Names;

  constructor(private readonly request: QueryRequest) {
    this.names = new Names(request.document, request.namespaces ?? new Map());
  }

  async run(): Promise<Outcome> {
    const { syntax } = this.request;
    const { text, paths } = syntax;
    this.names.check(syntax);
    if (paths.length === 0)
      return { value: (await this.evaluate(this.widened(0, text.length))) as Scalar };
    // Its positions count as XPath 1.0 does, which differs where siblings share only a local name.
    const copied = COPIED_PATH.test(text.trim()) && (await this.select(text));
    if (copied && copied.count > 0) return { matches: copied };
    // libxml2's own union takes quadratic time.
    const matches = await this.select(...paths.map((parts) => this.upTo(parts, parts.length)));
    return { matches, whyEmpty: matches.count > 0 ? undefined : await this.whyEmpty(paths[0]) };
  }

  private async whyEmpty(parts: readonly Part[]): Promise<Remark> {
    const { text, paths } = this.request.syntax;
    let good = 0;
    let before = 0;
    for (; good < parts.length - 1; good++) {
      const count = Number(await this.evaluate(`count(${this.upTo(parts, good + 1)})`));
      if (count === 0) break;
      before = count;
    }
    const { from, to, name } = parts[good];
    const sentences = [
      good === 0
        ? `${shown(text.slice(from, to))} matches nothing.`
        : `${shown(text.slice(parts[0].from, from))} matches ${counted(before, 'node')}, but ${shown(text.slice(from, to))} then matches nothing.`,
      name && (await this.advice(parts[0].from, name)),
      paths.length > 1 && 'The rest of the union is empty too.',
    ];
    return { message: sentences.filter(Boolean).join(' '), from, to };
  }

  /** What is there in place of a name that matches nothing. */
  private async advice(pathStart: number, name: NameTest): Promise<string | undefined> {
    const there = (await this.select(`${this.widened(pathStart, name.from)}*`)).distinctNames();
    const tests = [...new Set(there.map((each) => this.names.testOf(each, name.ofElements)))];
    const [, localName] = splitName(name.text);
    const namesake = there.find((each) => each.localName === localName);
    const meant = namesake
      ? this.names.testOf(namesake, name.ofElements)
      : nearMiss(name.text, tests);
    if (meant) return `Did you mean ${shown(meant, Infinity)}?`;
    if (name.ofElements) {
      const elsewhere = await this.select(`(//${this.widened(name.from, name.to)})[1]`);
      if (elsewhere.count > 0) return `There is one at ${shown(elsewhere.at(0, 0).path, 200)}.`;
    }
    return tests.length > 0 ? `That step can match ${oneOf(tests)}.` : undefined;
  }

  private upTo(parts: readonly Part[], count: number): string {
    return this.widened(parts[0].from, parts[count - 1].to);
  }

  private widened(from: number, to: number): string {
    return this.names.widened(this.request.syntax, { from, to });
  }

  private async select(...expressions: string[]): Promise<Matches> {
    const values = [];
    for (const expression of expressions) values.push(await this.evaluate(expression));
    const sets = values.filter((value) => typeof value === 'object');
    return new Matches(sets, this.request.document.nodes, this.names);
  }

  private async evaluate(expression: string): Promise<XPathValue> {
    const { document, libxml, pace } = this.request;
    const job = { key: document.key, expression, namespaces: [...this.names.bound] };
    await pace.breathe();
    let result = await libxml.run('query', job, pace);
    if (result.kind === 'needs-document')
      result = await libxml.run('query', { ...job, xml: document.xml }, pace);
    if (result.kind !== 'evaluated' || result.nodes !== document.nodes.count)
      throw new LibxmlFailed('libxml2 read other nodes than we did');
    return result.value;
  }
}

/** Throws `WrongExpression` for an unbound prefix, `ShapeError` if libxml2 fails, and `Cancelled`. */
export async function runQuery(request: QueryRequest): Promise<Outcome> {
  try {
    return await new Query(request).run();
  } catch (error) {
    if (!(error instanceof LibxmlFailed)) throw error;
    throw new ShapeError(`The expression was not evaluated, because ${error.message}.`);
  }
}
