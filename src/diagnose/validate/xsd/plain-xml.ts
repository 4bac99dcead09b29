/** What libxml2 gets in place of a file: its elements and text, with nothing left to read or expand. */
import { declaration, escaped, quoted } from '../../../io/libxml/escape';
import type { Pace } from '../../../io/pace';
import type { Source } from '../../../io/source';
import type { Attribute, Handler, ParserOptions } from '../../../parser';
import type { Problem } from '../../../parser/problems';
import { pass } from '../../../trace/pass';

/** Sees each element, and gives the attributes to write, or nothing to leave it out. The root has depth 0. */
export type Rewrite = (
  element: { uri: string; localName: string; index: number; depth: number },
  attributes: Attribute[],
) => readonly Pick<Attribute, 'qName' | 'value'>[] | undefined;

export interface ParseRequest {
  readonly source: Source;
  readonly options: ParserOptions;
  readonly pace: Pace;
}

export type PlainXml =
  | { readonly kind: 'read'; readonly xml: string }
  | { readonly kind: 'malformed'; readonly problem: Problem }
  | { readonly kind: 'unread-entity'; readonly reference: string }
  | { readonly kind: 'too-long' }
  | { readonly kind: 'many-roots' };

class PlainWriter implements Handler {
  roots = 0;
  private readonly batches: string[] = [];
  private parts: string[] = [];
  private entities = '';
  private bindings = '';
  private depth = 0;
  private index = 0;
  /** The depth of the open element that is left out. */
  private omitted = Infinity;

  constructor(private readonly rewrite?: Rewrite) {}

  /** A value of type `xs:ENTITY` must name one of these. */
  unparsedEntityDecl(name: string): void {
    this.entities += `<!ENTITY ${name} SYSTEM "e" NDATA n>`;
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.bindings += declaration(prefix, uri);
  }

  startElement(uri: string, localName: string, qName: string, given: Iterable<Attribute>): void {
    const [index, depth, bindings] = [this.index++, this.depth++, this.bindings];
    this.bindings = '';
    if (depth === 0) this.roots++;
    if (depth > this.omitted) return;
    const attributes = this.rewrite
      ? this.rewrite({ uri, localName, index, depth }, [...given])
      : given;
    if (!attributes) return void (this.omitted = depth);
    let tag = `<${qName}${bindings}`;
    for (const each of attributes) tag += ` ${each.qName}=${quoted(each.value)}`;
    this.parts.push(`${tag}>`);
  }

  endElement(_uri: string, _localName: string, qName: string): void {
    if (--this.depth < this.omitted) this.parts.push(`</${qName}>`);
    if (this.depth === this.omitted) this.omitted = Infinity;
  }

  characters(text: string): void {
    if (this.depth > 0 && this.depth <= this.omitted) this.parts.push(escaped(text));
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** Joins the small strings, which take several times the memory. */
  endBatch(): void {
    this.batches.push(this.parts.join(''));
    this.parts = [];
  }

  toString(): string {
    this.endBatch();
    return (this.entities && `<!DOCTYPE d [${this.entities}]>`) + this.batches.join('');
  }
}

/** Reads at most `most` characters of `source`. */
export async function plainXml(
  { source, options, pace }: ParseRequest,
  most: number,
  rewrite?: Rewrite,
): Promise<PlainXml> {
  const writer = new PlainWriter(rewrite);
  let problem: Problem | undefined;
  let unread: string | undefined;
  const reading = pass(
    source,
    { ...options, namespaces: true },
    {
      handler: writer,
      onProblem(each) {
        if (each.severity === 'error' && !each.ofValidity) problem ??= each;
      },
      onUnread: (name) => (unread ??= name),
    },
  );
  for await (const offset of reading) {
    if (problem) break;
    if (offset > most) return { kind: 'too-long' };
    writer.endBatch();
    await pace.breathe();
  }
  if (problem) return { kind: 'malformed', problem };
  if (unread) return { kind: 'unread-entity', reference: unread };
  return writer.roots === 1 ? { kind: 'read', xml: writer.toString() } : { kind: 'many-roots' };
}
