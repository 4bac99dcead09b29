/** Puts pieces of a document into words that are safe to show in one line of a message. */

// prettier-ignore
const CONTROL_NAMES = [
  'null', 'start of heading', 'start of text', 'end of text', 'end of transmission', 'enquiry',
  'acknowledge', 'bell', 'backspace', 'tab', 'line feed', 'vertical tab', 'form feed',
  'carriage return', 'shift out', 'shift in', 'data link escape', 'device control one',
  'device control two', 'device control three', 'device control four', 'negative acknowledge',
  'synchronous idle', 'end of transmission block', 'cancel', 'end of medium', 'substitute',
  'escape', 'file separator', 'group separator', 'record separator', 'unit separator', 'space',
];

const OTHER_NAMES: Partial<Record<number, string>> = {
  0x7f: 'delete',
  0x85: 'next line',
  0xa0: 'no-break space',
  0xad: 'soft hyphen',
  0x200b: 'zero width space',
  0x200c: 'zero width non-joiner',
  0x200d: 'zero width joiner',
  0x200e: 'left-to-right mark',
  0x200f: 'right-to-left mark',
  0x2028: 'line separator',
  0x2029: 'paragraph separator',
  0x202f: 'narrow no-break space',
  0x2060: 'word joiner',
  0x3000: 'ideographic space',
  0xfeff: 'byte-order mark',
};

const CATEGORY_NAMES: [RegExp, string][] = [
  [/\p{Cc}/u, 'control character'],
  [/\p{Cs}/u, 'unpaired surrogate'],
  [/\p{Cf}/u, 'invisible formatting character'],
  [/\p{Z}/u, 'special space'],
  [/\p{Noncharacter_Code_Point}/u, 'noncharacter'],
];

export const hex = (code: number, digits: number): string =>
  code.toString(16).toUpperCase().padStart(digits, '0');

/** `"x"` for a character that can be seen, and `U+00A0 (no-break space)` for one that cannot. */
export function describeCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  const name =
    CONTROL_NAMES.at(code) ??
    OTHER_NAMES[code] ??
    CATEGORY_NAMES.find(([pattern]) => pattern.test(character))?.[1];
  if (name) return `U+${hex(code, 4)} (${name})`;
  if (character === '"') return `'"'`;
  return code < 0x80 ? `"${character}"` : `"${character}" (U+${hex(code, 4)})`;
}

const ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out what a terminal would obey or a reader would miss. */
export function escapeInvisible(text: string): string {
  // A test for plain ASCII is many times faster than one for Unicode's categories.
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu,
    (character) => ESCAPES[character] ?? `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

/** Also spells out what passes for an ordinary space, or for nothing. */
export function escapeUnseen(text: string): string {
  return escapeInvisible(text).replace(
    /[^\S ]|[\u00ad\u180e\u2060]/g,
    (character) => `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

/** At most `length` characters of `text`, with an ellipsis where it was cut. */
export function shorten(text: string, length: number): string {
  return text.length <= length
    ? text
    : text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '') + '…';
}

/** A number with its thousands grouped. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** `1 error`, `2,000 errors`. */
export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
