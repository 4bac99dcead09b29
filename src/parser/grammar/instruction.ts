import { nameEnd, spaceEnd } from '../base/chars';
import { foreignMarkup } from '../causes/tags';
import { bareLessThan, brokenInstructionEnd } from '../recovery/markup';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { checkedText } from './characters';

/** PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>' */
export function instruction(s: State): Token {
  const targetEnd = nameEnd(s.text, s.pos + 2);
  s.need(targetEnd);
  if (targetEnd === s.pos + 2 && s.open.depth > 0) return foreignMarkup(s) ?? bareLessThan(s);

  const { target, data, end } = readInstruction(s, s.pos);
  s.consume(end);
  s.name = target;
  s.data = data;
  s.onlySpace = false;
  return target === '' || isReservedTarget(target) ? Token.Skipped : Token.Instruction;
}

export const isReservedTarget = (target: string): boolean => /^xml$/i.test(target);

export function readInstruction(
  s: State,
  start: number,
): { target: string; data: string; end: number } {
  const { text } = s;
  const targetEnd = nameEnd(text, start + 2);
  const target = text.slice(start + 2, targetEnd);
  const close = s.find('?>', targetEnd);
  if (close < 0) {
    const end = brokenInstructionEnd(s, start);
    return { target, data: text.slice(targetEnd, end).trim(), end };
  }

  const dataStart = spaceEnd(text, targetEnd, s.classes);
  if (target === '') {
    s.fail('malformed-markup', start, start + 2, s.describe(start + 2), "an instruction's name");
  } else if (target === 'xml') {
    s.fail('misplaced-declaration', start, close + 2);
  } else if (isReservedTarget(target)) {
    s.fail('malformed-declaration', start + 2, targetEnd, `"${target}"`, '"xml" in lower case');
  } else if (dataStart === targetEnd && close > targetEnd) {
    s.fail('malformed-markup', targetEnd, targetEnd + 1, s.describe(targetEnd), 'a space or "?>"');
  } else if (s.namespaces && target.includes(':')) {
    s.fail(
      'bad-qualified-name',
      start + 2,
      targetEnd,
      target,
      "an instruction's name has no colon",
    );
  }
  return { target, data: checkedText(s, dataStart, close), end: close + 2 };
}
