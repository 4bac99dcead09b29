/** A small read-only DOM whose nodes know where they are written. Nothing in it recurses. */
import type { Range } from '../base/position';
import type { Attribute, AttributeRanges } from '../sax2/handlers';

export interface DomAttribute extends Attribute {
  /** Null for a default from the DTD. */
  readonly ranges: AttributeRanges | null;
}

interface Leaf<Kind> {
  readonly kind: Kind;
  readonly parentNode: DomParent;
  readonly range: Range;
  /** The text, the comment, or the instruction's data. */
  readonly textContent: string;
}

/** All the text between two other nodes, whatever references and CDATA sections it was made of. */
export type DomText = Leaf<'text'>;
export type DomComment = Leaf<'comment'>;
export type DomInstruction = Leaf<'instruction'> & { readonly target: string };
export type DomNode = DomElement | DomText | DomComment | DomInstruction;

export abstract class DomParent {
  readonly childNodes: DomNode[] = [];

  /** For an element, from its start tag to the end of its end tag. */
  constructor(public range: Range) {}

  get children(): DomElement[] {
    return this.childNodes.filter((node) => node.kind === 'element');
  }

  /** All the text inside, in document order. */
  get textContent(): string {
    let text = '';
    for (const node of this.descendants()) if (node.kind === 'text') text += node.textContent;
    return text;
  }

  /** The elements inside with this qualified name, or all for `*`, in document order. */
  getElementsByTagName(name: string): DomElement[] {
    const found: DomElement[] = [];
    for (const node of this.descendants()) {
      if (node.kind === 'element' && (name === '*' || name === node.tagName)) found.push(node);
    }
    return found;
  }

  *descendants(): Generator<DomNode> {
    const open = [this.childNodes.values()];
    while (open.length > 0) {
      const { done, value } = open[open.length - 1].next();
      if (done) open.pop();
      else {
        yield value;
        if (value.kind === 'element') open.push(value.childNodes.values());
      }
    }
  }
}

export class DomElement extends DomParent {
  readonly kind = 'element';

  constructor(
    public parentNode: DomParent,
    readonly namespaceURI: string,
    readonly localName: string,
    readonly tagName: string,
    readonly attributes: readonly DomAttribute[],
    readonly startTag: Range,
  ) {
    super(startTag);
  }

  getAttribute(qName: string): string | null {
    return this.attributes.find((each) => each.qName === qName)?.value ?? null;
  }

  getAttributeNS(uri: string, localName: string): string | null {
    return (
      this.attributes.find((each) => each.uri === uri && each.localName === localName)?.value ??
      null
    );
  }
}

export class DomDocument extends DomParent {
  readonly kind = 'document';

  get documentElement(): DomElement | null {
    return this.children.at(0) ?? null;
  }
}
