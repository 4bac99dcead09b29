/** Template and server-page code. It is reported once, and read as text. */
import { windowAt } from '../recovery/lookahead';
import type { State } from '../scanner/state';
import { CODE, CODE_OPENER, PAGE_START, REST_OF_CODE, REST_OF_RAZOR } from './patterns';

const NEARBY = 512;
const LONGEST_CODE = 0x2000;

/** The piece of code that starts at `index`. Call it only once an error is certain. */
export function codeAt(s: State, index: number): string | undefined {
  if (!'<{$#@'.includes(s.text[index]) || !CODE_OPENER.test(windowAt(s, index, 4)))
    return undefined;
  return CODE.exec(windowAt(s, index, LONGEST_CODE))?.[0];
}

export function noteCode(s: State, index: number, code: string): void {
  s.fail('template-code', index, index + code.search(/[\r\n]|$/));
  if (PAGE_START.test(code)) s.facts = { ...s.facts, cause: 'server page' };
}

/** Whether the `<` or `&` at `index` starts a piece of code or lies in one. */
export function isInCode(s: State, index: number): boolean {
  // Only the current token can be looked back at, which for a value is its whole tag.
  for (let i = index; i >= Math.max(s.start, index - NEARBY); i--) {
    if (i + (codeAt(s, i)?.length ?? 0) > index) return true;
  }
  const rest = windowAt(s, index, NEARBY);
  if (REST_OF_CODE.test(rest) || REST_OF_RAZOR.test(rest)) return true;
  return s.facts.cause === 'template' && /^[^{}\n>]*\}/.test(rest);
}
