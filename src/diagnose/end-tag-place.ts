import { textBetween, type Source } from '../io/source';
import { indentAt, roughTags, spaceStart, type RoughTag } from '../parser/markup';
import type { Problem } from '../parser/problems';
import type { Fix } from './fix';

/** How much of an element is searched for its end. */
const REACH = 0x40000;
const NEVER_HAS_CONTENT = /^<\/(br|hr|img|wbr)>$/i;

/** Closes an unclosed element where its indentation says that it ends, or else with its parent. */
export async function placeEndTag(
  { start, end, related, remedy: endTag }: Problem,
  source: Source,
): Promise<Fix | undefined> {
  if (!related || !endTag) return undefined;
  const selfClosing: Fix = {
    title: 'Close the tag with "/>"',
    edits: [{ from: end.offset - 1, to: end.offset - 1, text: '/' }],
    safe: true,
  };
  if ((await textBetween(source, end.offset - 1, end.offset)) !== '>') return undefined;
  if (NEVER_HAS_CONTENT.test(endTag)) return selfClosing;

  const length = related.start.offset - end.offset;
  const inside = await textBetween(source, end.offset, end.offset + Math.min(length, REACH));
  const lead = await textBetween(
    source,
    Math.max(0, start.offset - start.column + 1, start.offset - 256),
    start.offset,
  );
  const indent = /^[ \t]*$/.test(lead) ? lead : undefined;
  const hasText = /^[ \t]*[^\s<]/.test(inside);
  const tags = [...roughTags(inside)];
  // Where nothing is indented, only text on the tag's own line shows an element without children.
  const sibling =
    indent !== undefined && (indent !== '' || hasText)
      ? firstOutside(inside, tags, indent.length)
      : undefined;
  const title = `Add ${endTag}`;
  if (!sibling && length > REACH)
    return {
      title,
      edits: [{ from: related.start.offset, to: related.start.offset, text: endTag }],
      safe: false,
    };

  const content = inside.slice(0, spaceStart(inside, sibling?.start ?? length, 0));
  if (content === '') return selfClosing;
  const lineEnd = indent !== undefined && /^[ \t]*(\r?\n)/.exec(content)?.[1];
  const at = end.offset + content.length;
  const safe = sibling !== undefined || tags.length === 0 || (!!indent && !!lineEnd);
  return {
    title,
    edits: [{ from: at, to: at, text: lineEnd ? lineEnd + indent + endTag : endTag }],
    safe,
  };
}

/** The first tag that begins a line no deeper than `indent`, if no element is open across it. */
function firstOutside(text: string, tags: RoughTag[], indent: number): RoughTag | undefined {
  const index = tags.findIndex(
    ({ start }) => indentAt(text, start) >= 0 && indentAt(text, start) <= indent,
  );
  if (index < 0) return undefined;
  const open: string[] = [];
  for (const { kind, name } of tags.slice(0, index)) {
    if (kind === 'start') open.push(name);
    else if (kind === 'end' && open.includes(name)) open.length = open.lastIndexOf(name);
  }
  return closesLater(open, tags.slice(index)) ? undefined : tags[index];
}

/** Whether one of the `open` elements has its end tag among `tags`. */
function closesLater(open: string[], tags: RoughTag[]): boolean {
  const balance = new Map(open.map((name) => [name, 0]));
  for (const { kind, name } of tags) {
    const count = balance.get(name);
    if (count === undefined || kind === 'empty') continue;
    if (kind === 'end' && count === 0) return true;
    balance.set(name, count + (kind === 'start' ? 1 : -1));
  }
  return false;
}
