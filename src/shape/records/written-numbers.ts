/** Numbers as people and programs write them: `1e3`, `0x1F`, `-1,200.50`, `1.200,50 €`, `5%`. */

export type DecimalMark = '.' | ',';

const INTEGER = /^(?:[+-]?\d{1,100}|0x[\da-f]{1,100})$/i;
/** The sign may stand on either side of a currency symbol. */
const AMOUNT = /^([+−-]?)(?:\p{Sc}\s?([+−-]?))?([\d.,][\d.,'’\se+-]{0,200}?)\s?[%\p{Sc}]?$/iu;
const IP_ADDRESS = /^(?:[12]?\d?\d\.){3}[12]?\d?\d$/;

/** The digits before the decimal mark may be grouped in threes, or with commas as in India. */
function digitsPattern(mark: DecimalMark, separator: DecimalMark): RegExp {
  const threes = String.raw`[1-9]\d{0,2}(?:[${separator}'’\s]\d{3})+`;
  const grouped = separator === ',' ? String.raw`${threes}|[1-9]\d?(?:,\d\d)+,\d{3}` : threes;
  return new RegExp(
    String.raw`^(?=[${mark}]?\d)(\d*|${grouped})(?:[${mark}](\d*))?(e[+-]?\d+)?$`,
    'i',
  );
}

const DIGITS = { '.': digitsPattern('.', ','), ',': digitsPattern(',', '.') };

/** Long identifiers differ in digits that a double does not keep. */
const integerOf = (text: string): number | bigint =>
  Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);

/** The number that trimmed `text` is with this decimal mark, if any. */
export function numberOf(text: string, mark: DecimalMark): number | bigint | undefined {
  if (INTEGER.test(text)) return integerOf(text);
  const amount = AMOUNT.exec(text);
  const parts = amount && !IP_ADDRESS.test(text) && DIGITS[mark].exec(amount[3]);
  if (!parts) return undefined;
  const [, whole, fraction = '', exponent = ''] = parts;
  const sign = /[−-]/.test(amount.slice(1, 3).join('')) ? '-' : '';
  return Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
}
