import { nameTokenEnd } from '../base/chars';
import type { Position } from '../base/position';
import { collapseSpaces, hasUnread, withoutUnread } from '../base/values';
import { normalizeValue, type ValueSource } from '../grammar/attribute-value';
import type { EntityFrame } from '../scanner/context';
import type { DtdReader } from './reader';

// prettier-ignore
const TYPES = ['CDATA', 'ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS', 'NOTATION'];

const GROUP = 'A group in parentheses';

/** elementdecl ::= '<!ELEMENT' S Name S ('EMPTY' | 'ANY' | Mixed | children) S? '>' */
export function elementDecl(reader: DtdReader, start: Position): void {
  reader.requireSpace();
  const name = reader.name("an element's name");
  const place = reader.validity && reader.place(name);
  reader.requireSpace();
  let model: string;
  if (reader.take('(')) {
    const { frame } = reader;
    reader.space();
    model = reader.take('#PCDATA') ? mixed(reader, frame) : children(reader, frame);
  } else {
    model = reader.keyword(['EMPTY', 'ANY'], '"EMPTY", "ANY" or "("');
  }
  reader.space();
  reader.expect('>');
  reader.dtd.elementType(name).hasElementContent ??= /^\((?!#)/.test(model);
  if (place) reader.validity?.element(name, model, place);
  reader.emit(start, 'elementDecl', name, model);
}

/** Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')' */
function mixed(reader: DtdReader, began: EntityFrame | undefined): string {
  const names = alternatives(reader, '#PCDATA', () => reader.name("an element's name"));
  reader.checkNesting(GROUP, began, ')');
  if (reader.take('*')) return `${names}*`;
  return names.includes('|') ? reader.fail('"*"') : names;
}

/** (S? '|' S? item)* S? ')' */
function alternatives(reader: DtdReader, first: string, item: () => string): string {
  const items = [first];
  for (reader.space(); !reader.take(')'); reader.space()) {
    if (!reader.take('|')) reader.fail('"|" or ")"');
    reader.space();
    items.push(item());
  }
  return `(${items.join('|')})`;
}

/**
 * children ::= (choice | seq) ('?' | '*' | '+')?
 * cp ::= (Name | choice | seq) ('?' | '*' | '+')?
 */
function children(reader: DtdReader, began: EntityFrame | undefined): string {
  const repetition = () => ['?', '*', '+'].find((mark) => reader.take(mark)) ?? '';
  /** For each open group its separator, or '' before the first. */
  const groups = [''];
  const frames = [began];
  let model = '(';
  for (;;) {
    for (reader.space(); reader.take('('); reader.space()) {
      groups.push('');
      frames.push(reader.frame);
      model += '(';
    }
    model += reader.name('a name or "("') + repetition();
    for (reader.space(); reader.take(')'); reader.space()) {
      reader.checkNesting(GROUP, frames.pop(), ')');
      model += `)${repetition()}`;
      groups.pop();
      if (groups.length === 0) return model;
    }
    const allowed = groups[groups.length - 1] ? groups.slice(-1) : [',', '|'];
    const separator =
      allowed.find((mark) => reader.take(mark)) ?? reader.fail(`"${allowed.join('", "')}" or ")"`);
    model += groups[groups.length - 1] = separator;
  }
}

/** AttlistDecl ::= '<!ATTLIST' S Name (S Name S AttType S DefaultDecl)* S? '>' */
export function attlistDecl(reader: DtdReader, start: Position): void {
  reader.requireSpace();
  const element = reader.name("an element's name");
  for (let first = true; ; first = false) {
    const spaced = reader.space();
    if (reader.take('>')) return;
    if (!spaced) reader.fail('a space or ">"');
    const from = first ? start : reader.here;
    const name = reader.name('an attribute\'s name or ">"');
    const place = reader.validity && reader.place(name);
    reader.requireSpace();
    const declared = attType(reader);
    reader.requireSpace();
    const { mode, written } = defaultDecl(reader);

    const type = declared.startsWith('(') ? 'NMTOKEN' : declared.split(' ')[0];
    const value = written !== undefined && type !== 'CDATA' ? collapseSpaces(written) : written;
    if (value && hasUnread(value)) reader.dtd.isIncomplete = true;
    if (place) reader.validity?.attribute(element, declared, { name, type, mode, value, place });
    if (
      !reader.ignoresDeclarations &&
      reader.dtd.elementType(element).define({ name, type, value })
    ) {
      reader.emit(
        from,
        'attributeDecl',
        element,
        name,
        declared,
        mode,
        value === undefined ? null : withoutUnread(value, type),
      );
    }
  }
}

/** AttType ::= 'CDATA' | TokenizedType | 'NOTATION' S '(' Name ... ')' | '(' Nmtoken ... ')' */
function attType(reader: DtdReader): string {
  const enumeration = (item: () => string): string => {
    reader.expect('(');
    reader.space();
    return alternatives(reader, item(), item);
  };
  if (reader.sees('(')) return enumeration(() => reader.name('a value', nameTokenEnd));
  const type = reader.keyword(TYPES, 'an attribute type such as "CDATA"');
  if (type !== 'NOTATION') return type;
  reader.requireSpace();
  return `NOTATION ${enumeration(() => reader.name("a notation's name"))}`;
}

/** DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue) */
function defaultDecl(reader: DtdReader): { mode: string | null; written?: string } {
  const { s } = reader;
  let mode: string | null = null;
  if (reader.take('#')) {
    mode = `#${reader.keyword(['REQUIRED', 'IMPLIED', 'FIXED'], '"REQUIRED", "IMPLIED" or "FIXED"')}`;
    if (mode !== '#FIXED') return { mode };
    reader.requireSpace();
  }
  const [from, to] = reader.literal('"#REQUIRED", "#IMPLIED" or a quoted default');
  const literal: ValueSource = { text: s.text, from, to };
  return { mode, written: normalizeValue(s, literal, s.frames.length > 0) };
}
