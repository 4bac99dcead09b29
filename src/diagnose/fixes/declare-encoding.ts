import type { TextEdit } from './fix';

const NAMED = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])([^"'>]*)/;

export const declaredEncoding = (text: string): string | undefined => NAMED.exec(text)?.[2];

/** The edit that makes a document's declaration name `encoding`. It adds one if there is none. */
export function declareEncoding(text: string, encoding: string): TextEdit {
  const named = NAMED.exec(text);
  if (named) return { from: named[1].length, to: named[0].length, text: encoding };
  const at = /^<\?xml\s+version\s*=\s*("[^"]*"|'[^']*')/.exec(text)?.[0].length;
  if (at) return { from: at, to: at, text: ` encoding="${encoding}"` };
  return { from: 0, to: 0, text: `<?xml version="1.0" encoding="${encoding}"?>\n` };
}
