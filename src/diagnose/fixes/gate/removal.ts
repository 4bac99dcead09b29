/** Whether the characters that a fix deletes or replaces are markup. Their place in the result decides. */
import { isBlank } from '../../../parser/markup';
import type { TextEdit } from '../fix';
import { follow, piecesIn, type Piece } from '../pieces';
import { Trait } from '../traits';
import type { FixOutcome } from './outcome';

/** Whether a character of a text or a value is lost. */
export type Loss = 'certain' | 'possible' | 'none';

/** An edit without what it leaves as it is. */
interface Cut {
  readonly edit: TextEdit;
  /** The characters that the fix puts back nowhere, without white space and whole tags. */
  readonly gone: string;
  /** Where the characters that take their place start and end in `after`. */
  readonly start: number;
  readonly end: number;
}

/** A text or a value in `after`, without its delimiters. */
interface Content {
  readonly start: number;
  readonly end: number;
  /** For text, the markup before it. */
  readonly piece?: Piece;
}

/** `<a b="1">` or `</a>`. */
const TAG = /<\/?[\p{L}_][^<>]*>/gu;
/** `="1"`. */
const VALUE = /=\s*("[^"<]*"|'[^'<]*')/g;
/** The `\` of `\"`. */
const QUOTE_ESCAPE = /\\(?=["'])/g;
/** A `“` for a `"`, or a `<` for a `>`. */
const WRONG_DELIMITER = /^["'`´“”„‘’«»<>]$/;
const WORD = /[\p{L}\p{N}]/u;
const NEARBY = 2048;
const ESCAPED: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };

export async function lossIn(outcome: FixOutcome): Promise<Loss> {
  const losses = await Promise.all(cutsOf(outcome).map((cut) => lossBy(outcome, cut)));
  if (losses.includes('certain')) return 'certain';
  return losses.includes('possible') ? 'possible' : 'none';
}

function cutsOf({ scene: { text }, edits, from }: FixOutcome): Cut[] {
  const changes = edits.map((edit) => narrowed(text, edit));
  const spare = changes.flatMap((change) =>
    Array.from(change.text.replace(/&\w+;/g, (reference) => ESCAPED[reference] ?? reference)),
  );
  const isPutBack = (character: string) =>
    spare.includes(character) && spare.splice(spare.indexOf(character), 1).length > 0;
  let shift = -from;
  return changes.flatMap((change, i) => {
    const start = change.from + shift;
    shift += change.text.length - (change.to - change.from);
    if (isBlank(text.slice(edits[i].from, edits[i].to).replace(TAG, ''))) return [];
    const removed = text.slice(change.from, change.to).replace(QUOTE_ESCAPE, '').replace(/\s/g, '');
    const gone = Array.from(removed)
      .filter((character) => !isPutBack(character))
      .join('');
    return gone ? { edit: edits[i], gone, start, end: start + change.text.length } : [];
  });
}

function narrowed(text: string, edit: TextEdit): TextEdit {
  let { from, to, text: put } = edit;
  for (; from < to && put.startsWith(text[from]); from++) put = put.slice(1);
  for (; from < to && put.endsWith(text[to - 1]); to--) put = put.slice(0, -1);
  return { from, to, text: put };
}

function* contentsOf(after: string): Generator<Content> {
  for (const piece of piecesIn(after)) {
    const markup = after.slice(piece.start, piece.end);
    const length = piece.isBroken
      ? markup.indexOf('>') + 1 || Infinity
      : markup.length - piece.text.length;
    if (markup.startsWith('<![CDATA[') && !piece.isBroken)
      yield { start: piece.start + '<![CDATA['.length, end: piece.start + length - ']]>'.length };
    else
      for (const { 0: all, 1: value, index } of markup.slice(0, length).matchAll(VALUE)) {
        const end = piece.start + index + all.length;
        yield { start: end - value.length + 1, end: end - 1 };
      }
    if (length < Infinity) yield { start: piece.start + length, end: piece.end, piece };
  }
}

async function lossBy(outcome: FixOutcome, cut: Cut): Promise<Loss> {
  const content = [...contentsOf(outcome.after)].find(
    ({ start, end }) => start <= cut.end && cut.start <= end,
  );
  if (!content) return lossInTag(outcome.scene.text, cut.edit);
  const isInside = content.start <= cut.start && cut.end <= content.end;
  return isInside ? lossInContent(outcome, cut, content) : lossAtDelimiter(outcome, cut, content);
}

/** Only a delimiter that was typed twice may go, as in `<<a>` and `""1""`. */
function lossInContent(outcome: FixOutcome, cut: Cut, content: Content): Loss {
  const { after } = outcome;
  const isTwice =
    (cut.start === content.start && after[cut.start - 1] === cut.gone) ||
    (cut.end === content.end && (after.at(cut.end) ?? '<') === cut.gone);
  if (!isTwice || cut.end > cut.start) return 'certain';
  return content.piece && isEmptied(outcome, content) ? 'possible' : 'none';
}

/** A delimiter takes the place of what may be the first or last character, as in `href=toc"`. */
async function lossAtDelimiter(outcome: FixOutcome, cut: Cut, content: Content): Promise<Loss> {
  if (WRONG_DELIMITER.test(cut.gone)) return 'none';
  if (cut.gone.length > 1 || isEmptied(outcome, content)) return 'certain';
  return (await isLayout(outcome, cut, content)) ? 'none' : 'possible';
}

/** Nothing is left of the value, or between the element's two tags. */
function isEmptied({ scene, after, to }: FixOutcome, { start, end, piece }: Content): boolean {
  if (!isBlank(after.slice(start, end))) return false;
  const following = after.slice(end) + scene.text.slice(to, to + 2);
  return !piece || (piece.tag?.kind === 'start' && following.startsWith('</'));
}

/** White space in an element that has no text anywhere. */
async function isLayout({ scene, from, after }: FixOutcome, cut: Cut, { piece }: Content) {
  if (!piece || !isBlank(piece.text)) return false;
  const open = scene.tags.openAt(from);
  for (const { tag } of piecesIn(after.slice(0, piece.end))) if (tag) follow(open, tag);
  // A tag without its `<` was itself counted as text.
  const own = cut.start === piece.end ? 1 : 0;
  return (await scene.habits()).count(Trait.text(open.at(-1) ?? '')) <= own;
}

/** A character in a tag is markup, unless it has changed places with a delimiter. */
function lossInTag(text: string, edit: TextEdit): Loss {
  if (isWholeText(text, edit)) return 'certain';
  const isDoubtful =
    dropsBesideQuote(text, edit) || dropsLastSlash(text, edit) || dropsBesideText(text, edit);
  return isDoubtful ? 'possible' : 'none';
}

/** The letter or digit that the edit removes, if it may have changed places with a tag's bracket. */
function swappedOut(text: string, { from, to, text: put }: TextEdit): 'end' | 'start' | undefined {
  const removed = text.slice(from, to);
  const isCut = removed.length === put.length + 1 && removed.startsWith(put);
  if (!isCut || !WORD.test(text[to - 1])) return undefined;
  if (put === '' && text[from - 1] === '<' && text[to] === '/') return 'end';
  return text[to] === '>' && text[text.lastIndexOf('<', from) + 1] !== '/' ? 'start' : undefined;
}

/** `<a><G/a>` or `<aG></a>`: the character is all the text that the element has. */
function isWholeText(text: string, edit: TextEdit): boolean {
  const side = swappedOut(text, edit);
  if (side === 'start') return text.startsWith('></', edit.to);
  return (
    side === 'end' &&
    /<[^/<>][^<>]*(?<!\/)><$/.test(text.slice(Math.max(0, edit.from - NEARBY), edit.from))
  );
}

/** `"1"2` and `"1"a>bc`. No text starts with a `;`. */
function dropsBesideQuote(text: string, { from, to, text: put }: TextEdit): boolean {
  if (to !== from + 1 || !/["']/.test(text.charAt(from - 1) + text.charAt(to))) return false;
  const mayStartText = put.length < 2 && /^[^"'/=;]>[^\r\n<]/.test(text.slice(from, from + 3));
  return mayStartText || (put === '' && WORD.test(text[from]));
}

/** `a/b<//c>` may be a path that ends with a slash. */
function dropsLastSlash(text: string, { from, text: put }: TextEdit): boolean {
  const start = text.lastIndexOf('<', from);
  if (put !== '' || !text.startsWith('<//', start)) return false;
  const content = text.slice(text.lastIndexOf('>', start) + 1, start);
  return content === '' || content.includes('/');
}

/** `An<n/a>` and `<aA>nn`. */
function dropsBesideText(text: string, edit: TextEdit): boolean {
  const side = swappedOut(text, edit);
  if (side === 'end')
    return !isBlank(text.slice(text.lastIndexOf('>', edit.from) + 1, edit.from - 1));
  return side === 'start' && !isBlank(text.slice(edit.to + 1, text.indexOf('<', edit.to)));
}
