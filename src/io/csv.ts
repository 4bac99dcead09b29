/** Makes a spreadsheet read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

const GROUPED = String.raw`\d{1,3}(?:[.,]\d{2,3})+|\d{1,3}(?:['’ \u00a0\u202f]\d{3})+`;
const DIGITS = String.raw`(?:\d+|${GROUPED})(?:[.,]\d*)?|[.,]\d+`;
/** A plus before spaced digits starts a telephone number, which a spreadsheet must leave as text. */
const SIGN = String.raw`-|\+(?!\d+\s\d)`;
/** As people write them: `-.5`, `-5%`, `-1,234.50`, `-1 234,50 €`. None can name a cell or a function. */
const NUMBER = new RegExp(
  String.raw`^\s*(?:${SIGN})\p{Sc}?(?:${DIGITS})(?:[eE][+-]?\d+)?(?:\s?[%\p{Sc}])?\s*$`,
  'u',
);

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

/** An apostrophe keeps a spreadsheet from running a cell as a formula. A signed number needs none. */
function textCell(value: string, delimiter: string): string {
  if (value === '') return value;
  const text = FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value;
  // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
  const needsQuotes = /[",;\t\r\n]|^\s|\s$/.test(text) || text.includes(delimiter);
  return needsQuotes ? `"${doubleQuotes(text)}"` : text;
}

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

function writeCell(value: Cell, write: Write, delimiter: string): void {
  if (typeof value === 'number') return write(String(value));
  if (typeof value === 'string') return write(textCell(value, delimiter));
  const hasQuoteOrComma = value.length > 1 || typeof value[0] === 'string';
  if (!hasQuoteOrComma) return write(textCell(JSON.stringify(value), delimiter));
  write('"');
  writeInQuotes(value, write);
  write('"');
}

/** One record of RFC 4180, in pieces: joining them first would take longer than all the rest. */
export function writeCsvLine(cells: readonly Cell[], write: Write, delimiter = ','): void {
  cells.forEach((value, i) => {
    if (i > 0) write(delimiter);
    writeCell(value, write, delimiter);
  });
  // An empty line would be no record.
  write(cells.length > 1 || (cells[0] ?? '') !== '' ? '\r\n' : '""\r\n');
}

/** All that `produce` writes, as one string. */
export function written(produce: (write: Write) => void): string {
  let text = '';
  produce((piece) => (text += piece));
  return text;
}

export const csvLine = (cells: readonly Cell[], delimiter?: string): string =>
  written((write) => writeCsvLine(cells, write, delimiter));

/** The delimiter that a user means, if it can be one. A tab may be written `\t` or `tab`. */
export function delimiterFrom(written: string): string | undefined {
  if (/^(?:\\t|tab)$/i.test(written)) return '\t';
  // A line that starts with an empty cell starts with the delimiter, so that must not start a formula.
  return /^[^"'\r\n=+\-@＝＋－＠\p{L}\p{N}]$/u.test(written) ? written : undefined;
}
