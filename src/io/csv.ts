import { guardInside, guardStart } from './formula-guard';

/** Makes a spreadsheet read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A list is written as a JSON array, the one form that loses nothing. */
export type Cell = string | number | List;
type List = readonly (string | null | List)[];

/** Whether JSON writes `text` as it is. A loop is faster here than a regular expression. */
function needsNoEscape(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code >= 0xd800) return false;
  }
  return true;
}

const doubleQuotes = (text: string): string => text.replaceAll('"', '""');

const hasSemicolon = (item: List[number]): boolean =>
  item !== null && (typeof item === 'string' ? item.includes(';') : item.some(hasSemicolon));

export type Write = (piece: string) => void;

/** Writes what `doubleQuotes` makes of its JSON, several times faster. */
function writeInQuotes(list: List, write: Write): void {
  write('[');
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (i > 0) write(',');
    if (typeof item === 'string' && needsNoEscape(item)) {
      write('""');
      write(item);
      write('""');
    } else if (item === null) write('null');
    else if (typeof item !== 'string') writeInQuotes(item, write);
    else write(doubleQuotes(JSON.stringify(item)));
  }
  write(']');
}

export interface CsvStyle {
  /** A comma unless given. */
  readonly delimiter?: string;
  /** On unless false. Without it, every cell is exactly its value. */
  readonly formulaGuard?: boolean;
}

/** Writes the lines of one file of RFC 4180. */
export class CsvWriter {
  /** How many cells the formula guard has changed. */
  guarded = 0;
  private readonly delimiter: string;
  private readonly guards: boolean;

  constructor({ delimiter = ',', formulaGuard = true }: CsvStyle = {}) {
    this.delimiter = delimiter;
    this.guards = formulaGuard;
  }

  /** In pieces: joining them first would take longer than all the rest. */
  writeLine(cells: readonly Cell[], write: Write): void {
    for (let i = 0; i < cells.length; i++) {
      const value = cells[i];
      if (i > 0) write(this.delimiter);
      if (typeof value === 'number') write(String(value));
      else if (typeof value === 'string') write(this.textCell(value));
      else this.writeList(value, write);
    }
    // An empty line would be no record.
    write(cells.length > 1 || (cells[0] ?? '') !== '' ? '\r\n' : '""\r\n');
  }

  line(cells: readonly Cell[]): string {
    return written((write) => this.writeLine(cells, write));
  }

  private textCell(value: string): string {
    if (value === '') return value;
    const { delimiter, guards } = this;
    let text = guards ? guardStart(value) : value;
    // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
    const needsQuotes = /[",;\t\r\n]|^\s|\s$/.test(text) || text.includes(delimiter);
    if (guards && needsQuotes) text = guardInside(text, delimiter);
    if (text.length > value.length) this.guarded++;
    return needsQuotes ? `"${doubleQuotes(text)}"` : text;
  }

  private writeList(list: List, write: Write): void {
    const hasQuoteOrComma = list.length > 1 || typeof list[0] === 'string';
    // JSON escapes tabs and line breaks.
    const mayNeedGuard = this.guards && (this.delimiter !== ',' || hasSemicolon(list));
    if (!hasQuoteOrComma || mayNeedGuard) return write(this.textCell(JSON.stringify(list)));
    write('"');
    writeInQuotes(list, write);
    write('"');
  }
}

/** All that `produce` writes, as one string. */
export function written(produce: (write: Write) => void): string {
  let text = '';
  produce((piece) => (text += piece));
  return text;
}

/** The delimiter that a user means, if it can be one. A tab may be written `\t` or `tab`. */
export function delimiterFrom(written: string): string | undefined {
  if (/^(?:\\t|tab)$/i.test(written)) return '\t';
  // A line that starts with an empty cell starts with the delimiter, so that must not start a formula.
  return /^[^"'\r\n=+\-@＝＋－＠\p{L}\p{N}]$/u.test(written) ? written : undefined;
}
