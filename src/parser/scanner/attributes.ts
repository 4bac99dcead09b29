import { NO_NAME, type Name } from './names';

/** One attribute of the current start tag. The object is used again for the next tag. */
export class AttributeSlot {
  name = NO_NAME;
  uri = '';
  type = 'CDATA';
  /** Indexes into the scanner's text. `start` is -1 for a default from the DTD. */
  start = 0;
  valueStart = 0;
  valueEnd = 0;
  /** The value, where it is not simply the text between the quotes. See `markUnread`. */
  value: string | undefined = undefined;
  /** For a type other than CDATA, whether its further normalisation changed the value. */
  lostSpaces = false;
}

/** The attributes of the current start tag. */
export class AttributeList {
  length = 0;
  readonly slots: AttributeSlot[] = [];
  /** Some name has a colon or declares a namespace. */
  usesNamespaces = false;
  repeats = false;
  private tag = 0;

  clear(): void {
    this.length = 0;
    this.usesNamespaces = this.repeats = false;
    this.tag++;
  }

  has(name: Name): boolean {
    return name.lastTag === this.tag;
  }

  /** Marks a name as used in this tag. Returns whether it was still free. */
  claim(name: Name): boolean {
    const isFree = name.lastTag !== this.tag;
    name.lastTag = this.tag;
    return isFree;
  }

  add(
    name: Name,
    start: number,
    valueStart: number,
    valueEnd: number,
    value?: string,
  ): AttributeSlot {
    if (this.length === this.slots.length) this.slots.push(new AttributeSlot());
    if (!this.claim(name)) this.repeats = true;
    if (!name.isPlain) this.usesNamespaces = true;
    const slot = this.slots[this.length++];
    slot.name = name;
    slot.uri = '';
    slot.type = 'CDATA';
    slot.start = start;
    slot.valueStart = valueStart;
    slot.valueEnd = valueEnd;
    slot.value = value;
    return slot;
  }

  /** Removes each attribute whose key an earlier one has, after passing both to `report`. */
  dropRepeats(
    keyOf: (slot: AttributeSlot) => string,
    report: (repeat: AttributeSlot, first: AttributeSlot) => void,
  ): void {
    const firsts = new Map<string, AttributeSlot>();
    const { slots } = this;
    for (let i = 0; i < this.length; i++) {
      const slot = slots[i];
      const first = firsts.get(keyOf(slot));
      if (first) {
        report(slot, first);
        continue;
      }
      slots[i] = slots[firsts.size];
      slots[firsts.size] = slot;
      firsts.set(keyOf(slot), slot);
    }
    this.length = firsts.size;
  }
}
