/** Makes a spreadsheet read the file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^[+-]\d+(?:[.,]\d+)?(?:e[+-]?\d+)?$/i;

/** An apostrophe keeps a spreadsheet from running a cell as a formula. A signed number is none. */
function cell(value: string | number): string {
  const text =
    typeof value === 'string' && FORMULA.test(value) && !NUMBER.test(value)
      ? `'${value}`
      : String(value);
  // Where the list separator is a semicolon or a tab, an unquoted one would start a new cell.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One record of RFC 4180. */
export function csvLine(cells: readonly (string | number)[]): string {
  return `${cells.map(cell).join(',') || '""'}\r\n`;
}
