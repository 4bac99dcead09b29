import { Char } from '../base/chars';
import { hasUnread, joinUnread } from '../base/values';
import { DefaultHandler } from '../sax2/default-handler';
import { Driver } from '../sax2/driver';
import type { Attributes, Locator } from '../sax2/handlers';
import type { State } from '../scanner/state';

const ESCAPES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/* eslint-disable no-control-regex -- what a parser would change or refuse is written as a reference */
export const IN_TEXT = /[&<>\x01-\x08\x0b-\x1f\x7f-\x9f\u2028]/g;
export const IN_VALUE = /[&<>"\x01-\x1f\x7f-\x9f\u2028]/g;
export const IN_CANONICAL_10 = /[&<>"\t\n\r]/g;
export const IN_ENTITY_VALUE = /[&%"\x01-\x08\x0b-\x1f\x7f-\x9f\u2028]/g;
/* eslint-enable no-control-regex */

/** No pattern above matches a character outside these. */
const mayNeedEscape = (code: number): boolean =>
  code < 0x20 ||
  code === Char.Quote ||
  code === Char.Percent ||
  code === Char.Ampersand ||
  code === Char.Less ||
  code === Char.Greater ||
  (code >= 0x7f && code <= 0x9f) ||
  code === 0x2028;

/** Most text is short and plain, and a loop sees that sooner than a pattern starts. */
function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (mayNeedEscape(text.charCodeAt(i))) return false;
  return true;
}

export const escape = (text: string, pattern: RegExp): string =>
  isPlain(text) || (text === '\n' && pattern === IN_TEXT)
    ? text
    : text.replace(pattern, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);

export function escapeValue(marked: string, pattern: RegExp): string {
  if (isPlain(marked)) return marked;
  return joinUnread(
    marked,
    (name) => `&${name};`,
    (text) => escape(text, pattern),
  );
}

/** SAX2 does not tell all that is needed to lose nothing. Where our own parser gives the events, it does. */
export const scannerBehind = (locator: Locator | undefined): State | undefined =>
  locator instanceof Driver ? locator.scanner : undefined;

export function externalId(publicId: string | null, systemId: string | null, quote = '"'): string {
  const literals = [publicId, systemId].flatMap((id) => {
    if (id === null) return [];
    const mark = id.includes(quote) ? (quote === '"' ? "'" : '"') : quote;
    return ` ${mark}${id}${mark}`;
  });
  return literals.length === 0
    ? ''
    : ` ${publicId === null ? 'SYSTEM' : 'PUBLIC'}${literals.join('')}`;
}

/** What the two forms share. */
export abstract class Writer extends DefaultHandler {
  protected locator: Locator | undefined;
  private declarations: [qName: string, value: string][] = [];

  constructor(protected readonly write: (text: string) => void) {
    super();
  }

  protected get xml11(): boolean {
    return this.locator?.getXMLVersion() === '1.1';
  }

  override setDocumentLocator(locator: Locator): void {
    this.locator = locator;
  }

  override startPrefixMapping(prefix: string, uri: string): void {
    this.declarations.push([prefix ? `xmlns:${prefix}` : 'xmlns', uri]);
  }

  override ignorableWhitespace(text: string): void {
    this.characters(text);
  }

  /** Names and values, with the namespace declarations whether or not the reader lists them. See `markUnread`. */
  protected allAttributes(attributes: Attributes): [string, string][] {
    const all: [string, string][] = [];
    for (let i = 0; i < attributes.getLength(); i++)
      all.push([attributes.getQName(i) ?? '', attributes.getValue(i) ?? '']);
    const { slots = [], length = 0 } = scannerBehind(this.locator)?.attributes ?? {};
    let marked: Map<string, string> | undefined;
    for (let i = 0; i < length; i++) {
      const { name, value } = slots[i];
      if (value && hasUnread(value)) (marked ??= new Map()).set(name.qName, value);
    }
    if (!marked && this.declarations.length === 0) return all;
    const byName = new Map([...this.declarations.splice(0), ...all]);
    return Array.from(byName, ([name, value]) => [name, marked?.get(name) ?? value]);
  }
}
