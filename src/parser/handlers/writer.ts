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

export const escape = (text: string, pattern: RegExp): string =>
  text.replace(pattern, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);

export const escapeValue = (marked: string, pattern: RegExp): string =>
  joinUnread(
    marked,
    (name) => `&${name};`,
    (text) => escape(text, pattern),
  );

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
    const all = new Map(this.declarations);
    this.declarations = [];
    for (const { qName, value } of attributes) all.set(qName, value);
    const { slots = [], length = 0 } = scannerBehind(this.locator)?.attributes ?? {};
    for (const { name, value } of slots.slice(0, length)) {
      if (value && hasUnread(value) && all.has(name.qName)) all.set(name.qName, value);
    }
    return [...all];
  }
}
