/** What libxml2 gets in place of a file: its elements and text, with nothing left to read or expand. */
import { XmlText } from '../../../io/libxml/xml-text';
import type { Pace } from '../../../io/pace';
import type { Source } from '../../../io/source';
import type { Attribute, Handler, ParserOptions } from '../../../parser';
import type { Problem } from '../../../parser/problems';
import type { Range } from '../../../parser/text';
import { strictPass } from '../../../trace/strict-pass';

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
  | { readonly kind: 'unread-entity'; readonly reference: string; readonly range: Range }
  | { readonly kind: 'too-long' }
  | { readonly kind: 'many-roots' };

/**
 * XPath has its own handler, `NodeReader`, which also keeps comments and every node's range and value.
 * Validation needs none of that memory. It needs to rewrite schemas, and to declare unparsed entities.
 */
class PlainWriter implements Handler {
  roots = 0;
  readonly xml = new XmlText();
  private entities = '';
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
    this.xml.bind(prefix, uri);
  }

  startElement(uri: string, localName: string, qName: string, given: Iterable<Attribute>): void {
    const index = this.index++;
    const depth = this.depth++;
    if (depth === 0) this.roots++;
    if (depth > this.omitted) return this.xml.skipStartTag();
    const attributes = this.rewrite
      ? this.rewrite({ uri, localName, index, depth }, [...given])
      : given;
    if (attributes) return this.xml.startTag(qName, attributes);
    this.omitted = depth;
    this.xml.skipStartTag();
  }

  endElement(_uri: string, _localName: string, qName: string): void {
    this.depth--;
    if (this.depth < this.omitted) this.xml.endTag(qName);
    if (this.depth === this.omitted) this.omitted = Infinity;
  }

  characters(text: string): void {
    if (this.depth > 0 && this.depth <= this.omitted) this.xml.text(text);
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  takeXml(): string {
    return (this.entities && `<!DOCTYPE d [${this.entities}]>`) + this.xml.take();
  }
}

/** Reads at most `most` characters of `source`. */
export async function plainXml(
  { source, options, pace }: ParseRequest,
  most: number,
  rewrite?: Rewrite,
): Promise<PlainXml> {
  const writer = new PlainWriter(rewrite);
  const outcome = await strictPass(source, options, most, {
    handler: writer,
    afterBatch() {
      writer.xml.endBatch();
      return pace.breathe();
    },
  });
  if (outcome.kind !== 'read') return outcome;
  const { firstUnread: reference, unreadAt: range } = outcome;
  if (reference && range) return { kind: 'unread-entity', reference, range };
  return writer.roots === 1 ? { kind: 'read', xml: writer.takeXml() } : { kind: 'many-roots' };
}
