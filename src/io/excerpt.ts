import { escapeInvisible, shorten, type Range } from '../parser/text';
import { textBetween, type Source } from './source';

/** The text of a range, and some on either side. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

const LONGEST_MARK = 2000;

/** At most `lines` more lines and `reach` more characters on each side. A cut line shows an ellipsis. */
export async function excerptOf(
  source: Source,
  { start, end }: Range,
  lines: number,
  reach: number,
): Promise<Excerpt> {
  const from = Math.max(0, start.offset - reach);
  const lead = (await textBetween(source, from, start.offset)).split(/\r\n?|\n/);
  const marked = await textBetween(
    source,
    start.offset,
    Math.min(end.offset, start.offset + LONGEST_MARK + 1),
  );
  const rest = await textBetween(source, end.offset, end.offset + reach);
  const trail = rest.split(/\r\n?|\n/);
  const show = (parts: string[]) =>
    parts.map((line) => escapeInvisible(line.replaceAll('\t', '  '))).join('\n');
  return {
    before: (from > 0 && lead.length <= lines + 1 ? '…' : '') + show(lead.slice(-lines - 1)),
    marked: show(shorten(marked, LONGEST_MARK).split(/\r\n?|\n/)),
    after:
      show(trail.slice(0, lines + 1)) +
      (rest.length === reach && trail.length <= lines + 1 ? '…' : ''),
  };
}
