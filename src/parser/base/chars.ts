/** Character classes of XML 1.0 Fifth Edition and XML 1.1, as tables indexed by UTF-16 unit. */

export enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Hyphen = 0x2d,
  Slash = 0x2f,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  CloseBracket = 0x5d,
  NextLine = 0x85,
  ByteOrderMark = 0xfeff,
}

export enum Is {
  NameStart = 1,
  Name = 2,
  Space = 4,
  /** Allowed by itself. Surrogates are not: they are checked in pairs. */
  Legal = 8,
  /** Needs no attention in character data. */
  PlainText = 16,
  /** Needs no attention in an attribute value. */
  PlainValue = 32,
  /** Ends a line, and is handed to the application as a line feed. */
  LineEnd = 64,
}

type Span = readonly [first: number, last: number];

// prettier-ignore
const NAME_START: Span[] = [
  [0x3a, 0x3a], [0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a], [0xc0, 0xd6], [0xd8, 0xf6],
  [0xf8, 0x2ff], [0x370, 0x37d], [0x37f, 0x1fff], [0x200c, 0x200d], [0x2070, 0x218f],
  [0x2c00, 0x2fef], [0x3001, 0xd7ff], [0xf900, 0xfdcf], [0xfdf0, 0xfffd],
];
// prettier-ignore
const NAME_REST: Span[] = [[0x2d, 0x2e], [0x30, 0x39], [0xb7, 0xb7], [0x300, 0x36f], [0x203f, 0x2040]];

const PLAIN = Is.Legal | Is.PlainText | Is.PlainValue;
const LINE_END = Is.Legal | Is.Space | Is.LineEnd;

function xml10Classes(): Uint8Array {
  const table = new Uint8Array(0x10000).fill(PLAIN, 0x20, 0xd800).fill(PLAIN, 0xe000, 0xfffe);
  for (const [first, last] of NAME_REST) table.fill(PLAIN | Is.Name, first, last + 1);
  for (const [first, last] of NAME_START) {
    table.fill(PLAIN | Is.Name | Is.NameStart, first, last + 1);
  }
  table[Char.Space] = PLAIN | Is.Space;
  table[Char.Tab] = Is.Legal | Is.PlainText | Is.Space;
  table[Char.LineFeed] = table[Char.Return] = LINE_END;
  table[Char.Less] = table[Char.Ampersand] = Is.Legal;
  table[Char.Quote] = table[Char.Apostrophe] = Is.Legal | Is.PlainText;
  table[Char.CloseBracket] = Is.Legal | Is.PlainValue;
  return table;
}

export const XML_10 = xml10Classes();

/** XML 1.1 has two more line ends, and allows U+007F to U+009F only as references. */
export const XML_11 = XML_10.slice().fill(0, 0x7f, 0xa0);
XML_11[Char.NextLine] = XML_11[0x2028] = LINE_END;

/** An entity's text has been checked and normalised, so what is left in it came from references. */
export const ENTITY_TEXT = XML_10.slice().fill(PLAIN, 1, 0x20);
ENTITY_TEXT[Char.Tab] = ENTITY_TEXT[Char.Return] = XML_10[Char.Tab];
ENTITY_TEXT[Char.LineFeed] = LINE_END;

export const isQuote = (code: number): boolean => code === Char.Quote || code === Char.Apostrophe;

export const isHighSurrogate = (code: number): boolean => (code & 0xfc00) === 0xd800;

export const isPairAt = (text: string, index: number): boolean =>
  isHighSurrogate(text.charCodeAt(index)) && (text.charCodeAt(index + 1) & 0xfc00) === 0xdc00;

/** Where the run of name characters at `index` ends. Names may hold U+10000 to U+EFFFF. */
export function nameTokenEnd(text: string, index: number): number {
  for (;;) {
    const code = text.charCodeAt(index);
    if (XML_10[code] & Is.Name) index++;
    else if (code < 0xdb80 && isPairAt(text, index)) index += 2;
    else return index;
  }
}

/** Name ::= NameStartChar (NameChar)*. Returns `index` itself where no name starts. */
export function nameEnd(text: string, index: number): number {
  const code = text.charCodeAt(index);
  return XML_10[code] & Is.NameStart || isHighSurrogate(code) ? nameTokenEnd(text, index) : index;
}

/** S ::= (#x20 | #x9 | #xD | #xA)+, here optional. */
export function spaceEnd(text: string, index: number, classes: Uint8Array = XML_10): number {
  while (classes[text.charCodeAt(index)] & Is.Space) index++;
  return index;
}

/** Steps back from `index` over white space, but not past `floor`. */
export function spaceStart(text: string, index: number, floor: number): number {
  while (index > floor && XML_10[text.charCodeAt(index - 1)] & Is.Space) index--;
  return index;
}

export const isBlank = (text: string): boolean => !/[^ \t\n\r]/.test(text);

/** The index of the first character from `from` to `to` that is not allowed, or `to`. */
export function firstIllegal(text: string, from: number, to: number, classes: Uint8Array): number {
  for (let i = from; i < to; i++) {
    if (classes[text.charCodeAt(i)] & Is.Legal) continue;
    if (!isPairAt(text, i)) return i;
    i++;
  }
  return to;
}

/** Whether a character reference may stand for `code`. */
export function isReferable(code: number, xml11: boolean): boolean {
  if (code > 0xffff) return code <= 0x10ffff;
  return ((xml11 ? ENTITY_TEXT : XML_10)[code] & Is.Legal) !== 0;
}

/** Section 2.11: every line end becomes one line feed. */
export function normalizeLineEnds(text: string, classes: Uint8Array): string {
  if (classes === XML_11) return text.replace(/\r[\n\x85]?|[\x85\u2028]/g, '\n');
  return classes === XML_10 && text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** A copy that lets go of the chunk from which `text` was sliced. V8's slices keep it alive. */
export const detach = (text: string): string => (' ' + text).slice(1);
