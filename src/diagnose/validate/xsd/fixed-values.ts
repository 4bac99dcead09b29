import type { Fault } from '../../../io/libxml/protocol';
import { readDocumentMessage } from './libxml-messages';

const KEEPS_SPACE = /^(string|normalizedString)$/;
const IS_NUMBER = /^(decimal|(\w+I|i)nteger|long|int|short|byte|unsigned\w+)$/;
const BOOLEANS: Partial<Record<string, string>> = { 1: 'true', 0: 'false' };

function canonical(written: string, builtIn: string): string {
  const value = (written.match(/[^ \t\r\n]+/g) ?? []).join(' ');
  if (builtIn === 'boolean') return BOOLEANS[value] ?? value;
  if (!IS_NUMBER.test(builtIn)) return value;
  const [, sign, whole, fraction = ''] = /^([+-]?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(value) ?? [];
  if (sign === undefined) return value;
  return `${sign === '-' && (whole || fraction) ? '-' : ''}${whole}.${fraction}`;
}

/** libxml2 compares an element with its fixed value as text, so that `1.0` is not `1`. */
export function isFixedValueAfterAll({ message, builtIn }: Fault): boolean {
  if (!builtIn || KEEPS_SPACE.test(builtIn)) return false;
  const { complaint } = readDocumentMessage(message);
  if (complaint.kind !== 'not-fixed' || complaint.comparedText === undefined) return false;
  return canonical(complaint.comparedText, builtIn) === canonical(complaint.fixed, builtIn);
}
