import { XmlText } from '../../io/libxml/xml-text';
import type { Attribute, Attributes, Handler, Locator } from '../../parser';
import { XML_NAMESPACE, type State } from '../../parser/engine';
import { isBlank } from '../../parser/markup';
import { ORIGIN, positionAfter, type Position, type Range } from '../../parser/text';
import { Nodes, type NodeName, type NodeType } from './nodes';

interface Open {
  readonly index: number;
  /** Its children so far, by type or by expanded name. */
  counts?: Map<string, number>;
}

type KeyedName = NodeName & { readonly key: string };

/**
 * Lists a document's nodes, and writes exactly the same nodes for libxml2, so that an index means the
 * same node in both. That is why it cannot use validation's `PlainWriter`, which leaves nodes out.
 */
export class NodeReader implements Handler {
  readonly xml = new XmlText();
  readonly nodes = new Nodes();
  /** Each prefix with its first binding. */
  readonly prefixes = new Map([['xml', XML_NAMESPACE]]);
  readonly defaultNamespaces = new Set<string>();
  /** For each local name, the namespaces in which elements have it. */
  readonly elementNamespaces = new Map<string, Set<string>>();
  private roots = 0;
  private hasLooseText = false;
  private readonly names = new Map<string, KeyedName>();
  private readonly idDeclarations = new Set<string>();
  private readonly ancestors: Open[] = [];
  private open: Open = { index: 0 };
  private locator!: Locator;
  private inDtd = false;
  private entities = 0;
  private text = '';
  private textRange: { start: Position; end: Position } | undefined;
  /** The element whose namespace declarations have no ranges yet. */
  private declaring: number | undefined;

  constructor() {
    this.nodes.add({ type: 'root', parent: 0, ordinal: 1, range: { start: ORIGIN, end: ORIGIN } });
  }

  get isFragment(): boolean {
    return this.roots !== 1 || this.hasLooseText;
  }

  setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  endDocument(): void {
    this.endText();
    this.nodes.close(0, this.locator.getRange().end);
  }

  startDTD(): void {
    this.inDtd = true;
  }

  endDTD(): void {
    this.inDtd = false;
  }

  startEntity(): void {
    this.entities++;
  }

  endEntity(): void {
    this.entities--;
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.xml.bind(prefix, uri);
    if (!prefix) this.defaultNamespaces.add(uri);
    else if (uri && !this.prefixes.has(prefix)) this.prefixes.set(prefix, uri);
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    this.endText();
    const range = this.locator.getRange();
    const index = this.addChild('element', range, '', this.nameOf(uri, localName, qName));
    const namespaces = this.elementNamespaces.get(localName);
    if (namespaces) namespaces.add(uri);
    else this.elementNamespaces.set(localName, new Set([uri]));
    if (this.ancestors.length === 0) this.roots++;
    this.ancestors.push(this.open);
    this.open = { index };
    if (this.xml.hasBindings && this.entities === 0) this.declaring = index;
    this.xml.startTag(qName, this.addAttributes(qName, attributes, range));
  }

  endElement(_uri: string, _localName: string, qName: string): void {
    this.endText();
    this.nodes.close(this.open.index, this.locator.getRange().end);
    this.open = this.ancestors.pop() ?? this.open;
    this.xml.endTag(qName);
  }

  characters(text: string): void {
    const { start, end } = this.locator.getRange();
    (this.textRange ??= { start, end }).end = end;
    this.text += text;
  }

  ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  startCDATA(): void {
    this.characters('');
  }

  endCDATA(): void {
    this.characters('');
  }

  comment(text: string): void {
    this.addMarkup('comment', text, `<!--${text}-->`);
  }

  processingInstruction(target: string, data: string): void {
    this.addMarkup('instruction', data, `<?${target} ${data}?>`);
  }

  /** Takes the ranges of namespace declarations from the scanner, because SAX2 gives none. */
  afterToken(scanner: State): void {
    if (this.declaring === undefined) return;
    const { slots, length } = scanner.attributes;
    const ranges = new Map<string, Range>();
    for (const { name, start, valueEnd } of slots.slice(0, length))
      if (name.declaresNamespace && start >= 0)
        ranges.set(name.qName.slice('xmlns:'.length), scanner.range(start, valueEnd + 1));
    this.nodes.declarations.set(this.declaring, ranges);
    this.declaring = undefined;
  }

  /** Call once. The DOCTYPE declares the ID attributes, which `id()` needs. */
  takeXml(): string {
    return `<!DOCTYPE d [${[...this.idDeclarations].join('')}]>${this.xml.take()}`;
  }

  /** Adds a node for each, and returns them. One that is not written in the tag gets the tag's range. */
  private addAttributes(element: string, attributes: Attributes, tag: Range): Attribute[] {
    const all = [...attributes];
    for (const [at, { uri, localName, qName, type, value }] of all.entries()) {
      const ranges = this.entities === 0 && attributes.getRanges(at);
      const range = ranges
        ? { start: ranges.name.start, end: positionAfter(ranges.value.end, '"') }
        : tag;
      const name = this.nameOf(uri, localName, qName);
      this.nodes.add({
        type: 'attribute',
        parent: this.open.index,
        ordinal: 1,
        range,
        name,
        value,
      });
      if (type === 'ID') this.idDeclarations.add(`<!ATTLIST ${element} ${qName} ID #IMPLIED>`);
    }
    return all;
  }

  private addMarkup(type: NodeType, value: string, written: string): void {
    if (this.inDtd) return;
    this.endText();
    this.addChild(type, this.locator.getRange(), value);
    this.xml.markup(written);
  }

  private endText(): void {
    const { text, textRange } = this;
    this.text = '';
    this.textRange = undefined;
    if (!textRange || text === '') return;
    if (this.open.index === 0) return void (this.hasLooseText ||= !isBlank(text));
    this.addChild('text', textRange, text);
    this.xml.text(text);
  }

  private addChild(type: NodeType, range: Range, value: string, name?: KeyedName): number {
    const counts = (this.open.counts ??= new Map<string, number>());
    const key = name?.key ?? type;
    const ordinal = (counts.get(key) ?? 0) + 1;
    counts.set(key, ordinal);
    return this.nodes.add({ type, parent: this.open.index, ordinal, range, name, value });
  }

  /** One object for all nodes of a name. */
  private nameOf(uri: string, localName: string, qName: string): KeyedName {
    const written = uri ? `${qName} ${uri}` : qName;
    let name = this.names.get(written);
    if (!name)
      this.names.set(written, (name = { uri, localName, qName, key: `{${uri}}${localName}` }));
    return name;
  }
}
