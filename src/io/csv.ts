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

/** An apostrophe keeps a spreadsheet from running a cell as a formula. A signed number is none. */
function cell(value: string | number, delimiter: string): string {
  const text =
    typeof value === 'string' && FORMULA.test(value) && !NUMBER.test(value)
      ? `'${value}`
      : String(value);
  // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
  const needsQuotes = /[",;\t\r\n]|^\s|\s$/.test(text) || text.includes(delimiter);
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One record of RFC 4180. */
export function csvLine(cells: readonly (string | number)[], delimiter = ','): string {
  return `${cells.map((value) => cell(value, delimiter)).join(delimiter) || '""'}\r\n`;
}

/** The delimiter that a user means, if it can be one. A tab may be written `\t` or `tab`. */
export function delimiterFrom(written: string): string | undefined {
  if (/^(?:\\t|tab)$/i.test(written)) return '\t';
  // A line that starts with an empty cell starts with the delimiter, so that must not start a formula.
  return /^[^"'\r\n=+\-@＝＋－＠\p{L}\p{N}]$/u.test(written) ? written : undefined;
}
