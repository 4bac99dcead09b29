import type { AttributeSlot } from '../scanner/attributes';
import type { State } from '../scanner/state';
import type { Attribute, AttributeRanges, Attributes } from './handlers';

/** Shows the scanner's attributes without copying them. */
export class ScannedAttributes implements Attributes {
  private slots: readonly AttributeSlot[] = [];
  private length = 0;

  constructor(
    private readonly scanner: Pick<State, 'attributes' | 'namespaces' | 'attributeValue' | 'range'>,
    /** Whether `xmlns` attributes are listed although namespaces are processed. */
    private readonly showsDeclarations: boolean,
  ) {}

  /** Call at each start tag. */
  update(): this {
    const { slots, length, usesNamespaces } = this.scanner.attributes;
    this.slots = slots;
    this.length = length;
    if (usesNamespaces && this.scanner.namespaces && !this.showsDeclarations) {
      this.slots = slots.slice(0, length).filter(({ name }) => !name.declaresNamespace);
      this.length = this.slots.length;
    }
    return this;
  }

  getLength(): number {
    return this.length;
  }

  getIndex(name: string, localName?: string): number {
    for (let i = 0; i < this.length; i++) {
      const slot = this.slots[i];
      if (localName === undefined ? slot.name.qName === name : this.isCalled(slot, name, localName))
        return i;
    }
    return -1;
  }

  getURI(index: number): string | null {
    return this.find(index)?.uri ?? null;
  }

  getLocalName(index: number): string | null {
    const slot = this.find(index);
    return slot ? this.localNameOf(slot) : null;
  }

  getQName(index: number): string | null {
    return this.find(index)?.name.qName ?? null;
  }

  getType(key: number | string, localName?: string): string | null {
    return this.find(key, localName)?.type ?? null;
  }

  getValue(key: number | string, localName?: string): string | null {
    const slot = this.find(key, localName);
    return slot ? this.scanner.attributeValue(slot) : null;
  }

  isSpecified(key: number | string, localName?: string): boolean {
    return (this.find(key, localName)?.start ?? -1) >= 0;
  }

  getRanges(key: number | string, localName?: string): AttributeRanges | null {
    const slot = this.find(key, localName);
    if (!slot || slot.start < 0) return null;
    return {
      name: this.scanner.range(slot.start, slot.start + slot.name.qName.length),
      value: this.scanner.range(slot.valueStart, slot.valueEnd),
    };
  }

  [Symbol.iterator](): Iterator<Attribute> {
    const all: Attribute[] = [];
    for (let i = 0; i < this.length; i++) {
      const slot = this.slots[i];
      const { uri, name, type } = slot;
      all.push({
        uri,
        localName: this.localNameOf(slot),
        qName: name.qName,
        type,
        value: this.scanner.attributeValue(slot),
      });
    }
    return all.values();
  }

  /** SAX2 gives no local name without namespace processing, nor for an `xmlns` attribute. */
  private localNameOf({ name }: AttributeSlot): string {
    return this.scanner.namespaces && !name.declaresNamespace ? name.localName : '';
  }

  /** Without namespaces the JDK takes the whole name for a local name in no namespace, and so does this. */
  private isCalled(slot: AttributeSlot, uri: string, localName: string): boolean {
    if (!this.scanner.namespaces) return uri === '' && slot.name.qName === localName;
    return slot.uri === uri && slot.name.localName === localName && !slot.name.declaresNamespace;
  }

  private find(key: number | string, localName?: string): AttributeSlot | undefined {
    const index = typeof key === 'number' ? key : this.getIndex(key, localName);
    return index >= 0 && index < this.length ? this.slots[index] : undefined;
  }
}
