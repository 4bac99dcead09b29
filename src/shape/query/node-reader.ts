import type { Attributes, Handler, Locator } from '../../parser';
import { XML_NAMESPACE, type State } from '../../parser/engine';
import { isBlank } from '../../parser/markup';
import { ORIGIN, positionAfter, type Position, type Range } from '../../parser/text';
import { Nodes, type PrefixBinding, type NodeName, type StoredType } from './nodes';

interface Open {
  readonly index: number;
  /** Its children so far, by type or by expanded name. */
  counts?: Map<string, number>;
}

type KeyedName = NodeName & { readonly key: string };

/** Lists a document's nodes. */
export class NodeReader implements Handler {
  readonly nodes = new Nodes();
  /** Each prefix with its first binding. */
  readonly prefixes = new Map([['xml', XML_NAMESPACE]]);
  readonly defaultNamespaces = new Set<string>();
  /** For each local name, the namespaces in which elements have it. */
  readonly elementNamespaces = new Map<string, Set<string>>();
  private roots = 0;
  private hasLooseText = false;
  private readonly names = new Map<string, KeyedName>();
  /** Those of the element that starts next. */
  private readonly bindings: PrefixBinding[] = [];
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
    this.bindings.push([prefix, uri]);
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
    if (this.bindings.length > 0) {
      this.nodes.bindings.set(index, this.bindings.splice(0));
      if (this.entities === 0) this.declaring = index;
    }
    this.addAttributes(attributes, range);
  }

  endElement(): void {
    this.endText();
    this.nodes.close(this.open.index, this.locator.getRange().end);
    this.open = this.ancestors.pop() ?? this.open;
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
    this.addMarkup('comment', text);
  }

  processingInstruction(target: string, data: string): void {
    this.addMarkup('instruction', data, {
      uri: '',
      localName: target,
      qName: target,
      key: 'instruction',
    });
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

  /** One that is not written in the tag gets the tag's range. */
  private addAttributes(attributes: Attributes, tag: Range): void {
    const parent = this.open.index;
    for (const [at, { uri, localName, qName, type, value }] of [...attributes].entries()) {
      const ranges = this.entities === 0 && attributes.getRanges(at);
      const range = ranges
        ? { start: ranges.name.start, end: positionAfter(ranges.value.end, '"') }
        : tag;
      const name = this.nameOf(uri, localName, qName);
      this.nodes.add({ type: 'attribute', parent, ordinal: 1, range, name, value });
      if (qName === 'xml:lang') this.nodes.languages.set(parent, value);
      if (type === 'ID' || qName === 'xml:id') this.addId(value.trim(), parent);
    }
  }

  /** If two elements have the same ID, it belongs to the first. */
  private addId(id: string, element: number): void {
    if (!this.nodes.ids.has(id)) this.nodes.ids.set(id, element);
  }

  private addMarkup(type: StoredType, value: string, name?: KeyedName): void {
    if (this.inDtd) return;
    this.endText();
    this.addChild(type, this.locator.getRange(), value, name);
  }

  private endText(): void {
    const { text, textRange } = this;
    this.text = '';
    this.textRange = undefined;
    if (!textRange || text === '') return;
    if (this.open.index === 0) return void (this.hasLooseText ||= !isBlank(text));
    this.addChild('text', textRange, text);
  }

  private addChild(type: StoredType, range: Range, value: string, name?: KeyedName): number {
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
