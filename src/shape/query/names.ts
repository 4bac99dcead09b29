/** What names mean in a query on one document, and the names by which to select its nodes. */
import { oneOf } from '../../parser/problems';
import type { QueryDocument } from './document';
import type { NodeName } from './nodes';
import type { NameTest, Syntax } from './syntax';
import { WrongExpression, splitName, type Span } from './tokens';
import { shown } from './vocabulary';

export function literal(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

export class Names {
  /** By prefix. It grows by a prefix of our own for each default namespace that a query needs. */
  readonly bound: Map<string, string>;
  private readonly declared: ReadonlyMap<string, string>;
  private readonly defaults: ReadonlySet<string>;

  /** `given` adds to the document's prefixes or overrides them. Its '' is the default namespace. */
  constructor(
    private readonly document: QueryDocument,
    given: ReadonlyMap<string, string>,
  ) {
    this.declared = new Map([...document.prefixes, ...given].filter(([prefix]) => prefix));
    this.bound = new Map(this.declared);
    const chosen = given.get('');
    this.defaults = chosen === undefined ? document.defaultNamespaces : new Set([chosen]);
  }

  /** Throws `WrongExpression` at a prefix that is not bound. */
  check({ names }: Syntax): void {
    for (const { text, from } of names) {
      const [prefix] = splitName(text);
      if (!prefix || this.declared.has(prefix)) continue;
      const others = [...this.declared.keys()].filter((each) => each !== 'xml');
      const advice = others.length > 0 ? `Use ${oneOf(others)}, or none.` : 'Leave it out.';
      const message = `The document does not declare the prefix ${shown(prefix)}. ${advice}`;
      throw new WrongExpression(message, { from, to: from + prefix.length });
    }
  }

  /** A part of the expression, with its unprefixed element names made to match default namespaces. */
  widened({ text, names }: Syntax, { from, to }: Span): string {
    let result = '';
    let done = from;
    for (const name of names) {
      if (name.from < from || name.to > to) continue;
      result += text.slice(done, name.from) + this.widenedTest(name);
      done = name.to;
    }
    return result + text.slice(done, to);
  }

  /** A test that matches this name and no other, as short as it can be. */
  testOf({ uri, localName, qName }: NodeName, isElement: boolean): string {
    const unprefixed = isElement ? this.namespacesOf(localName) : [''];
    if (this.declared.get(splitName(qName)[0]) === uri) return qName;
    if (unprefixed.length === 1 && unprefixed[0] === uri) return localName;
    return `*[local-name()=${literal(localName)} and namespace-uri()=${literal(uri)}]`;
  }

  private widenedTest({ text, ofElements }: NameTest): string {
    const tests = (ofElements ? this.namespacesOf(text) : []).map((uri) =>
      uri ? `${this.prefixOf(uri)}:${text}` : text,
    );
    if (tests.length <= 1) return tests[0] ?? text;
    return `*[${tests.map((test) => `self::${test}`).join(' or ')}]`;
  }

  /** The namespaces of the elements that this name matches without a prefix. */
  private namespacesOf(localName: string): string[] {
    const all = this.document.elementNamespaces.get(localName) ?? [];
    return [...all].filter((uri) => uri === '' || this.defaults.has(uri));
  }

  private prefixOf(uri: string): string {
    for (let i = 0; ; i++) {
      const prefix = `default${i}`;
      if (!this.bound.has(prefix)) this.bound.set(prefix, uri);
      if (this.bound.get(prefix) === uri) return prefix;
    }
  }
}
