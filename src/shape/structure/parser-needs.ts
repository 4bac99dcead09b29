import type { ParserOptions } from '../../parser';
import type { State } from '../../parser/engine';
import { detach } from '../../parser/markup';

/** The most names that are kept. */
const MOST_NAMES = 10_000;

/** What a document relies on its parser for, and a simpler parser would miss. */
export class ParserNeeds {
  /** As written, or ''. */
  doctype = '';
  /** The default values, by `element attribute`. */
  readonly defaults = new Map<string, string>();
  /** Each `element attribute` whose declared type makes a parser trim it and collapse its spaces. */
  readonly tokenized = new Set<string>();
  readonly entities = new Map<string, string>();
  readonly entitiesInText = new Set<string>();
  readonly entitiesInAttributes = new Set<string>();
  /** The names of attributes that are written with a tab, which stands for a space. */
  readonly tabbed = new Set<string>();
  /** Some namespace is declared only by a default in the DTD. */
  hasDefaultedNamespace = false;
  /** Some external DTD or entity was read. */
  readExternal = false;
  /** The encoding that was given in place of the declared one. */
  readonly givenEncoding: string | undefined;
  /** The options to read the document with, so that this hears of external files. */
  readonly options: ParserOptions;

  constructor({ resolveEntity, ...options }: ParserOptions) {
    this.givenEncoding = options.encoding;
    this.options = {
      ...options,
      resolveEntity:
        resolveEntity &&
        ((id, kind) => {
          const entity = resolveEntity(id, kind);
          if (entity && !(entity instanceof Error)) this.readExternal = true;
          return entity;
        }),
    };
  }

  noteDoctype({ dtd, declarations }: State): void {
    this.doctype = dtd?.source ?? '';
    for (const { call } of declarations) {
      if (call[0] === 'internalEntityDecl' && !call[1].startsWith('%'))
        this.entities.set(call[1], call[2]);
      if (call[0] !== 'attributeDecl') continue;
      const [, element, attribute, type, , value] = call;
      if (type !== 'CDATA') this.tokenized.add(`${element} ${attribute}`);
      if (value !== null) this.defaults.set(`${element} ${attribute}`, value);
    }
  }

  /** Call just after a start tag, while the scanner still holds its attributes as written. */
  noteStartTag({ attributes: { slots, length }, text }: State): void {
    for (let i = 0; i < length; i++) {
      const { name, start, valueStart, valueEnd, value } = slots[i];
      if (start < 0) this.hasDefaultedNamespace ||= /^xmlns(:|$)/.test(name.qName);
      else if (value !== undefined) this.noteValue(name.qName, text.slice(valueStart, valueEnd));
    }
  }

  private noteValue(attribute: string, written: string): void {
    if (written.includes('\t') && this.tabbed.size < MOST_NAMES) this.tabbed.add(attribute);
    if (this.entities.size === 0) return;
    for (const [, name] of written.matchAll(/&([^&;]+);/g)) {
      if (this.entities.has(name)) this.entitiesInAttributes.add(detach(name));
    }
  }
}
