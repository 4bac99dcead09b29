/**
 * Prints SAX2 events as `EVENT_FORMATS` does, byte for byte. Ordinary tags and text go from the scanner
 * straight into bytes, with no event and no string between. All else is printed from its event.
 */
import { ByteWriter, Phrase } from '../../io/byte-writer';
import {
  Token,
  isIgnorable,
  type AttributeSlot,
  type Name,
  type OpenElement,
  type State,
} from '../../parser/engine';
import type { Kind, TraceEvent } from '../event';
import { quote, type EventFormat } from './format';

const QUOTE = 0x22;

/** For `ByteWriter.escaped`: the units that text and JSON write alike. */
function commonEscapes(): Uint8Array {
  const table = new Uint8Array(0x10000);
  // No character in these ranges is invisible.
  for (const [from, to] of [
    [0x20, 0x7f],
    [0xae, 0x1680],
    [0x2010, 0x2028],
    [0x2070, 0x3000],
    [0x3001, 0xd800],
    [0xe000, 0xfeff],
    [0xff00, 0xfffe],
  ])
    table.fill(1, from, to);
  for (const character of '"\\\n\t')
    table[character.charCodeAt(0)] = quote(character).charCodeAt(2);
  return table;
}

/** Keeps a phrase for each name, for as long as the name has the same namespace or type. */
export class Phrases {
  private readonly bySlot: (
    { name: Name; uri: string; type: string; phrase: Phrase } | undefined
  )[] = new Array<undefined>(2048).fill(undefined);

  constructor(private readonly make: (name: Name, uri: string, type: string) => string) {}

  of(name: Name, uri = '', type = ''): Phrase {
    const index = 2 * name.slot + (name.length & 1);
    const known = this.bySlot[index];
    if (known?.name === name && known.uri === uri && known.type === type) return known.phrase;
    const phrase = new Phrase(this.make(name, uri, type));
    this.bySlot[index] = { name, uri, type, phrase };
    return phrase;
  }
}

export abstract class Printer {
  readonly out = new ByteWriter();
  /** Events of these kinds are counted, but not printed. */
  hidden: readonly Kind[] = [];
  /** Of the event that is being printed. */
  protected number = 0;
  private readonly escapes = commonEscapes();

  constructor(
    private readonly format: EventFormat,
    private readonly quoted: (text: string) => string,
  ) {}

  event(event: TraceEvent): void {
    this.number++;
    if (this.shows(event.kind)) this.out.text(this.format.line(event, this.number));
  }

  /** Prints the token that was just read, if it is ordinary. Returns whether it was. */
  readonly token = (token: Token, s: State): boolean => {
    if (s.problems.length > 0 || s.reference !== undefined) return false;
    if (token === Token.Text) {
      if (s.pos === s.start) return false;
      this.number++;
      if (this.shows(s.blank ? 'blank' : 'text')) this.text(s, isIgnorable(s));
      return true;
    }
    const { element } = s;
    const isStart = token === Token.StartTag;
    if (!isStart && token !== Token.EndTag) return false;
    if (element.scope !== element.parent.scope || element.name.length === 0) return false;
    if (isStart && declaresNamespace(s)) return false;
    this.number++;
    if (!this.shows('element')) return true;
    if (isStart) this.startTag(s, element);
    else this.endTag(s, element);
    return true;
  };

  protected abstract startTag(s: State, element: OpenElement): void;
  protected abstract endTag(s: State, element: OpenElement): void;
  protected abstract text(s: State, isIgnorable: boolean): void;

  protected characters(s: State): void {
    if (s.rawLineEnds || !this.asWritten(s, s.start, s.pos))
      this.out.text(this.quoted(s.characters));
  }

  protected value(s: State, slot: AttributeSlot): void {
    if (slot.value !== undefined || !this.asWritten(s, slot.valueStart, slot.valueEnd))
      this.out.text(this.quoted(s.attributeValue(slot)));
  }

  private shows(kind: Kind): boolean {
    return this.hidden.length === 0 || !this.hidden.includes(kind);
  }

  private asWritten(s: State, from: number, to: number): boolean {
    const { out } = this;
    out.byte(QUOTE);
    const isDone = out.escaped(s.units.codes, from, to, this.escapes);
    if (isDone) out.byte(QUOTE);
    else out.length--;
    return isDone;
  }
}

function declaresNamespace({ attributes: { slots, length, usesNamespaces } }: State): boolean {
  for (let i = 0; usesNamespaces && i < length; i++)
    if (slots[i].name.declaresNamespace) return true;
  return false;
}
