/** An apostrophe keeps a spreadsheet from running text as a formula. A signed number needs none. */

const SIGNS = String.raw`[=+\-@＝＋－＠]`;
const FORMULA = new RegExp(String.raw`^(?:[\t\r]|\s*${SIGNS})`);

const GROUPED = String.raw`\d{1,3}(?:[.,]\d{2,3})+|\d{1,3}(?:['’ \u00a0\u202f]\d{3})+`;
const DIGITS = String.raw`(?:\d+|${GROUPED})(?:[.,]\d*)?|[.,]\d+`;
/** A plus before spaced digits starts a telephone number, which a spreadsheet must leave as text. */
const SIGN = String.raw`-|\+(?!\d+\s\d)`;
/** As people write them: `-.5`, `-5%`, `-1,234.50`, `-1 234,50 €`. None can name a cell or a function. */
const NUMBER = new RegExp(
  String.raw`^\s*(?:${SIGN})\p{Sc}?(?:${DIGITS})(?:[eE][+-]?\d+)?(?:\s?[%\p{Sc}])?\s*$`,
  'u',
);
const LONGEST_INNER_NUMBER = 80;

/** A separator, what a spreadsheet may drop after it, and a sign. The sign is optional, or this would backtrack. */
const afterAny = (separators: string): RegExp =>
  new RegExp(String.raw`([${separators}\t\r\n][\s"]*)(${SIGNS}?)`, 'g');

const IN_COMMA_FILE = afterAny(';');
const IN_OTHER_FILE = afterAny(';,');

/** Guards the start of a cell. */
export const guardStart = (text: string): string =>
  FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;

/** Whether a cell that starts at `from`, after `gap`, is a number. No formula goes on past `"` or `;`. */
function isNumberAt(text: string, from: number, gap: string): boolean {
  const [part] = text.slice(from, from + LONGEST_INNER_NUMBER).split(/[";\r\n]/, 1);
  const cell = /^[,\t] *$/.test(gap) ? part.split(gap[0], 1)[0] : part;
  return cell.length < LONGEST_INNER_NUMBER && NUMBER.test(cell);
}

/**
 * Guards each place inside a cell where another could start. A spreadsheet that expects another
 * delimiter does not see the cell's quotes, so it splits there, and at each line break.
 */
export const guardInside = (text: string, delimiter: string): string =>
  text.replace(
    delimiter === ',' ? IN_COMMA_FILE : IN_OTHER_FILE,
    (whole, gap: string, sign: string, at: number) =>
      sign === '' || isNumberAt(text, at + gap.length, gap) ? whole : `${gap}'${sign}`,
  );
