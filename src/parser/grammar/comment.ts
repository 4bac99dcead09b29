import { passOver } from '../causes/conflict';
import { brokenComment } from '../recovery/markup';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { checkedText } from './characters';

/** Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' */
export function comment(s: State): Token {
  const { data, end } = readComment(s, s.pos);
  passOver(s, data);
  s.consume(end);
  s.data = data;
  s.onlySpace = false;
  return Token.Comment;
}

export function readComment(s: State, start: number): { data: string; end: number } {
  const hyphens = s.find('--', start + 4);
  const [dataEnd, end] =
    hyphens >= 0 && s.sees('-->', hyphens)
      ? [hyphens, hyphens + 3]
      : brokenComment(s, start, hyphens);
  return { data: checkedText(s, start + 4, dataEnd), end };
}
