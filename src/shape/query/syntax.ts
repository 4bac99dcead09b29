/**
 * Checks an expression and finds its names and steps. libxml2 evaluates it, but says little of a
 * wrong one, and nothing of an error in a predicate that no node reaches.
 */
import { counted } from '../../parser/text';
import { WrongExpression, tokenAt, type Span, type XPathToken } from './tokens';
import {
  AXES,
  FUNCTIONS,
  NODE_TESTS,
  OF_NODES,
  OPERATORS,
  shown,
  suggestion,
  tooNew,
  unexpected,
  unknownFunction,
} from './vocabulary';

const DEEPEST = 100;

export interface NameTest extends XPathToken {
  /** Its axis holds elements, not attributes or namespaces. */
  readonly ofElements: boolean;
}

/** A step without its predicates, or one predicate. A path can be cut off after any of them. */
export interface PathPart extends Span {
  readonly name?: NameTest;
}

export interface Syntax {
  readonly text: string;
  readonly names: readonly NameTest[];
  /** The paths that the expression joins with `|`. There are none if it gives a number, string or boolean. */
  readonly paths: Paths;
  /** Set if all of it is one call of `count`: the paths of the argument. */
  readonly counts: Paths | undefined;
}

export type Paths = readonly (readonly PathPart[])[];

/** Each production gives the paths of what it has read. */
class Parser {
  readonly names: NameTest[] = [];
  counts: Paths | undefined;
  private token: XPathToken;
  private lastEnd = 0;
  private depth = 0;
  private openPredicates = 0;

  constructor(private readonly text: string) {
    this.token = tokenAt(text, 0);
  }

  whole(): Paths {
    const paths = this.expression();
    if (this.token.kind !== 'end') this.fail('an operator or the end');
    return paths;
  }

  /** Precedence does not matter here: every operator but `|` gives a value. */
  private expression(): Paths {
    if (++this.depth > DEEPEST)
      throw new WrongExpression(`This is nested deeper than ${DEEPEST} levels.`, this.token);
    let paths = this.unary();
    for (; OPERATORS.has(this.token.text); paths = []) {
      this.take();
      this.unary();
    }
    this.depth--;
    return paths;
  }

  // UnaryExpr ::= '-'* PathExpr ('|' PathExpr)*
  private unary(): Paths {
    let isNegated = false;
    while (this.accept('-')) isNegated = true;
    const operands = [this.path()];
    for (let bar; (bar = this.accept('|'));) {
      operands.push(this.path());
      if (operands.includes(undefined))
        throw new WrongExpression('"|" joins nodes. For conditions, use "or".', bar);
    }
    return isNegated ? [] : operands.filter((parts) => parts !== undefined);
  }

  // PathExpr ::= LocationPath | FilterExpr (('/' | '//') RelativeLocationPath)?
  private path(): PathPart[] | undefined {
    const { from, text } = this.token;
    const parts: PathPart[] = [];
    if (text === '/' && !startsStep(this.next)) return [this.take()];
    if (this.startsPrimary()) {
      const givesNodes = this.primary();
      if (!givesNodes && ['[', '/', '//'].includes(this.token.text))
        throw new WrongExpression(
          `This gives a value, but ${shown(this.token.text)} needs nodes before it.`,
          this.since(from),
        );
      if (!givesNodes) return undefined;
      parts.push(this.since(from), ...this.predicates());
    } else if (text !== '/' && text !== '//') parts.push(...this.step(from, 'a path or a value'));
    for (let slash; (slash = this.accept('/') ?? this.accept('//'));)
      parts.push(...this.step(slash.from, 'a name, *, @name or text()'));
    return parts;
  }

  private startsPrimary(): boolean {
    const { kind, text } = this.token;
    return kind === 'number' || kind === 'literal' || text === '(' || this.startsCall();
  }

  private startsCall(): boolean {
    return this.token.kind === 'name' && this.next.text === '(' && !NODE_TESTS.has(this.token.text);
  }

  /** Returns whether it gives nodes. */
  private primary(): boolean {
    const token = this.take();
    if (token.kind === 'name') return this.call(token);
    if (token.text !== '(') return false;
    const paths = this.expression();
    this.close(token, ')');
    return paths.length > 0;
  }

  private call(name: XPathToken): boolean {
    const arity = FUNCTIONS.get(name.text);
    if (!arity) throw new WrongExpression(unknownFunction(name.text), name);
    if (this.openPredicates === 0 && (name.text === 'last' || name.text === 'position'))
      throw new WrongExpression(`${name.text}() belongs in a predicate, as in //a[last()].`, name);
    const opener = this.take();
    const given: Paths[] = [];
    if (this.token.text !== ')')
      do given.push(this.expression());
      while (this.accept(','));
    this.close(opener, ')');
    const refusal = (what: string) =>
      new WrongExpression(`${name.text}() takes ${what}.`, this.since(name.from));
    const { least, most } = arity;
    if (given.length < least || given.length > most) {
      const bound = least === most ? '' : given.length < least ? 'at least ' : 'at most ';
      const count = counted(given.length < least ? least : most, 'argument');
      throw refusal(`${bound}${count}, not ${given.length}`);
    }
    if (OF_NODES.has(name.text) && given[0]?.length === 0) throw refusal('nodes, not a value');
    const isAll = name.from === tokenAt(this.text, 0).from && this.token.kind === 'end';
    if (isAll && name.text === 'count') this.counts = given[0];
    return name.text === 'id';
  }

  // Step ::= AxisSpecifier NodeTest Predicate* | '.' | '..'
  private step(from: number, expected: string): PathPart[] {
    if (this.accept('.') ?? this.accept('..')) {
      if (this.token.text === '[')
        throw new WrongExpression(
          `${tooNew('A predicate after a dot')} Use self::*[…] or parent::*[…].`,
          this.token,
        );
      return [this.since(from)];
    }
    if (!startsStep(this.token) && this.token.text !== '(') this.fail(expected);
    const name = this.nodeTest(this.axis());
    return [{ ...this.since(from), name }, ...this.predicates()];
  }

  private axis(): string {
    if (this.accept('@')) return 'attribute';
    if (this.next.text !== '::') return 'child';
    const axis = this.take();
    if (!AXES.has(axis.text))
      throw new WrongExpression(
        `There is no axis ${shown(axis.text)}.${suggestion(axis.text, AXES)}`,
        axis,
      );
    this.take();
    return axis.text;
  }

  private nodeTest(axis: string): NameTest | undefined {
    const { token } = this;
    if (token.text === '(') throw new WrongExpression(tooNew('A step in parentheses'), token);
    if (this.startsCall()) {
      const asStep = `${tooNew('A function as a step')} Put the path inside ${token.text}(…).`;
      const message = FUNCTIONS.has(token.text) ? asStep : unknownFunction(token.text);
      throw new WrongExpression(message, token);
    }
    if (this.accept('*')) return undefined;
    if (token.kind !== 'name') this.fail('a name or *');
    if (/^(for|let|some|every)$/.test(token.text) && this.next.text === '$')
      throw new WrongExpression(tooNew(shown(token.text)), token);
    this.take();
    const opener = this.accept('(');
    if (opener) {
      if (token.text === 'processing-instruction' && this.token.kind === 'literal') this.take();
      this.close(opener, ')');
      return undefined;
    }
    const name = { ...token, ofElements: axis !== 'attribute' && axis !== 'namespace' };
    this.names.push(name);
    return name;
  }

  private predicates(): PathPart[] {
    const parts = [];
    for (let opener; (opener = this.accept('['));) {
      this.openPredicates++;
      this.expression();
      this.openPredicates--;
      this.close(opener, ']');
      parts.push(this.since(opener.from));
    }
    return parts;
  }

  private close(opener: XPathToken, closer: string): void {
    if (this.token.kind === 'end')
      throw new WrongExpression(`This "${opener.text}" has no closing "${closer}".`, opener);
    if (!this.accept(closer)) this.fail(`"${closer}"`);
  }

  private get next(): XPathToken {
    return tokenAt(this.text, this.token.to);
  }

  private take(): XPathToken {
    const { token } = this;
    this.lastEnd = token.to;
    this.token = this.next;
    return token;
  }

  private accept(text: string): XPathToken | undefined {
    return this.token.text === text ? this.take() : undefined;
  }

  private since(from: number): Span {
    return { from, to: this.lastEnd };
  }

  private fail(expected: string): never {
    throw new WrongExpression(unexpected(this.token, expected), this.token);
  }
}

const startsStep = ({ kind, text }: XPathToken): boolean =>
  kind === 'name' || ['*', '@', '.', '..'].includes(text);

/** Throws `WrongExpression` at the first error. Prefixes are not looked up. */
export function parseXPath(text: string): Syntax {
  const parser = new Parser(text);
  return { text, paths: parser.whole(), names: parser.names, counts: parser.counts };
}
