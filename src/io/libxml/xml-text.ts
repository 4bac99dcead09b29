import { declaration, escaped, quoted } from './escape';

/** Builds the XML that libxml2 gets. It has no entity references, so libxml2 has nothing to read or expand. */
export class XmlText {
  private readonly batches: string[] = [];
  private parts: string[] = [];
  private bindings = '';

  /** Declares a namespace in the next start tag. */
  bind(prefix: string, uri: string): void {
    this.bindings += declaration(prefix, uri);
  }

  startTag(qName: string, attributes: Iterable<{ qName: string; value: string }>): void {
    let tag = `<${qName}${this.bindings}`;
    for (const each of attributes) tag += ` ${each.qName}=${quoted(each.value)}`;
    this.parts.push(`${tag}>`);
    this.bindings = '';
  }

  /** Leaves out the next start tag, with its namespace declarations. */
  skipStartTag(): void {
    this.bindings = '';
  }

  endTag(qName: string): void {
    this.parts.push(`</${qName}>`);
  }

  text(text: string): void {
    this.parts.push(escaped(text));
  }

  /** Call now and then. It joins the small strings, which take several times the memory. */
  endBatch(): void {
    this.batches.push(this.parts.join(''));
    this.parts = [];
  }

  /** Gives all that was written, and forgets it. */
  take(): string {
    this.endBatch();
    return this.batches.splice(0).join('');
  }
}
