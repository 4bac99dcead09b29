/** References to entities that were not read. SAX2 leaves them out of text, which would lose content. */
import { Token, hasUnread, joinUnread, type State } from '../parser/engine';
import { escapeInvisible, shorten } from '../parser/text';

/** Tells `onUnread` of each in the token that was just read. One that is an error is not told twice. */
export function noticeUnread(s: State, token: Token, onUnread: (reference: string) => void): void {
  if (!s.dtd?.damaged && s.problems.length === 0) eachUnread(s, token, onUnread);
}

/** The same, whatever problems the token has. */
export function eachUnread(s: State, token: Token, onUnread: (reference: string) => void): void {
  if (!s.dtd) return;
  if (token === Token.SkippedEntity) onUnread(`&${s.name};`);
  if (token !== Token.StartTag) return;
  const { slots, length } = s.attributes;
  for (let i = 0; i < length; i++) {
    const { value } = slots[i];
    if (value && hasUnread(value)) joinUnread(value, (name) => (onUnread(`&${name};`), ''));
  }
}

/** Also makes them text, as written. Call it before a token is delivered, and deliver what it returns. */
export function keepUnread(s: State, token: Token, onUnread: (reference: string) => void): Token {
  if (token !== Token.StartTag && token !== Token.SkippedEntity) return token;
  noticeUnread(s, token, onUnread);
  if (token === Token.SkippedEntity) {
    s.data = `&${s.name};`;
    s.blank = false;
    return Token.Reference;
  }
  for (let i = 0; i < s.attributes.length; i++) {
    const slot = s.attributes.slots[i];
    if (slot.value && hasUnread(slot.value))
      slot.value = joinUnread(slot.value, (name) => `&${name};`);
  }
  return token;
}

/** `remedy` names the flag or the setting that reads external DTDs and entities. */
export const unreadWarning = (reference: string, remedy: string): string =>
  `${escapeInvisible(shorten(reference, 60))} and any others like it are kept as written, because their DTD or entity was not read. ${remedy} reads those from local files.`;
