/** Input with many roots. An XML declaration or a DOCTYPE after a root starts another document. */
import { Char } from '../base/chars';
import { decodesAlike } from '../bytes/detect';
import type { State } from '../scanner/state';
import { Token } from '../scanner/token';
import { startsDeclaration, xmlDeclaration } from './declaration';

/** Call after a root. Returns nothing unless the next document starts here. */
export function nextDocument(s: State): Token | undefined {
  const { pos, decoding } = s;
  if (s.text.charCodeAt(pos) === Char.ByteOrderMark) {
    s.consume(pos + 1);
    return Token.Skipped;
  }
  if (startsDeclaration(s, pos)) {
    const declared = xmlDeclaration(s)?.encoding?.value;
    if (decoding && !s.options.encoding && !decodesAlike(decoding, declared))
      s.fail('mixed-encodings', pos, s.pos, declared ?? 'UTF-8', decoding.encoding);
  } else if (!s.sees('<!DOCTYPE', pos)) return undefined;

  s.facts = { ...s.facts, sawRoot: false, earlierDocuments: (s.facts.earlierDocuments ?? 0) + 1 };
  s.dtd = undefined;
  s.names.use(undefined);
  return Token.Skipped;
}
