import type { Pace } from '../../io/pace';
import { piecesOf, textBetween, type Source } from '../../io/source';
import { holdsForeign, startsForeign } from '../../parser/markup';

const OVERLAP = 512;
const HEAD = 4096;

/** Whether the text is not XML with typos but, say, a template or a merge conflict. Fixes would only hide that. */
export async function isForeign(source: Source, pace: Pace): Promise<boolean> {
  if (startsForeign(await textBetween(source, 0, HEAD))) return true;
  let text = '\n';
  for await (const piece of piecesOf(source)) {
    text = text.slice(-OVERLAP) + piece;
    if (holdsForeign(text)) return true;
    await pace.breathe();
  }
  return false;
}
