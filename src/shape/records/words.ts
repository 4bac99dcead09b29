/**
 * Where a tag inside a field's text separates two words. Each tag may leave a mark, and the
 * marks that stand together become a space or nothing. Generated handlers carry the same rule.
 */

/**
 * Elements that style a part of a word or sentence, in HTML, SVG, DocBook, JATS, TEI and Word. They
 * leave no mark. Names that data often has too, such as `code` and `mark`, are not among them.
 */
export const INLINE_NAMES = [
  'a abbr b bdi bdo big bold del em emph emphasis font hi i inf ins italic kbd monospace nobr phrase',
  's samp sc small span strike strong sub subscript sup superscript tspan tt u underline wbr',
  'r t rpr rfonts rstyle sz szcs bcs ics noproof vertalign prooferr bookmarkstart bookmarkend',
  'hyperlink lastrenderedpagebreak',
].flatMap((names) => names.split(' '));

/** Elements that stand apart from the text around them. */
export const BLOCK_NAMES = [
  'blockquote br caption dd div dl dt footnote h1 h2 h3 h4 h5 h6 hr item lb li line list note ol p',
  'para paragraph pre section tab table td th title tr ul',
].flatMap((names) => names.split(' '));

/** The marks of a start tag, an end tag and either tag of a block. Each is a bit, so they add up with `|`. */
export const [START, END, BREAK] = [1, 2, 4];

/** In text, the marks are characters that XML cannot hold. These escapes suit patterns and literals. */
export const ESCAPES = { start: '\\uFFFE', end: '\\uFFFF', block: '\\u0000' };

const { start, end, block } = ESCAPES;
const TAG = `[${start}${end}]`;
export const MARK_PATTERN = `[${start}${end}${block}]`;
const NOT_SPACE = String.raw`[^ \t\n\r\xA0${start}${end}${block}]`;
const WORD = String.raw`[\p{L}\p{M}\p{N}]`;

/**
 * Matches the marks that become a space, with the character before them in one of four groups. Java
 * and JavaScript read this pattern alike.
 */
export const GAP_PATTERN = [
  `(${NOT_SPACE})${TAG}*${block}${MARK_PATTERN}*(?=${NOT_SPACE})`,
  `(${WORD})(?:${start}+${end}|${end}+${start})${TAG}*(?=${WORD})`,
  String.raw`(${WORD})${TAG}+(?=\p{Lu}\p{Ll})`,
  `([0-9])${TAG}+(?=[0-9])`,
].join('|');

const GAP = new RegExp(GAP_PATTERN, 'u');

const MARKS = new Map([
  ...INLINE_NAMES.map((name) => [name, 0] as const),
  ...BLOCK_NAMES.map((name) => [name, BREAK] as const),
]);

const knownMarkOf = (name: string): number | undefined =>
  MARKS.get(name.slice(name.lastIndexOf(':') + 1).toLowerCase());

/** Whether elements of this name are known to lay out text. */
export const isTextMarkup = (name: string): boolean => knownMarkOf(name) !== undefined;

/** What a tag of this element leaves. `side` is `START`, `END` or both. */
export const marksOf = (name: string, side: number): number => knownMarkOf(name) ?? side;

/** Text, or marks. */
export type WordPiece = string | number;

/** Indexed by marks. Any mark beside a block's makes no difference. */
const WRITTEN = ['', '\uFFFE', '\uFFFF', '\uFFFF\uFFFE', '\0'];

/** Looks at two characters on each side at most, so that long text costs nothing. */
const isGap = (before: string, marks: number, after: string): boolean =>
  marks > 0 && GAP.test(before.slice(-2) + WRITTEN[Math.min(marks, BREAK)] + after.slice(0, 4));

/** The text of `pieces`, with a space wherever marks separate two words. */
export function spaced(pieces: readonly WordPiece[]): string {
  let [text, before, run] = ['', '', ''];
  let marks = 0;
  for (const piece of [...pieces, BREAK]) {
    if (typeof piece === 'string') run += piece;
    else if (run === '') marks |= piece;
    else if (piece > 0) {
      text += isGap(before, marks, run) ? ` ${run}` : run;
      [before, marks, run] = [run, piece, ''];
    }
  }
  return text;
}

/** Collects the text of fields as it is read. A field may lie inside another. */
export class FieldTexts {
  /** Those from `length` on are stale: shortening the array for each field would be slower. */
  private readonly pieces: WordPiece[] = [];
  private length = 0;
  /** Where each open field's pieces start, innermost last. */
  private readonly starts: number[] = [];

  open(): void {
    this.starts.push(this.length);
  }

  text(text: string): void {
    if (this.starts.length > 0) this.pieces[this.length++] = text;
  }

  /** Call before `open` for a start tag, and after `close` for an end tag. */
  tag(name: string, side: number): void {
    if (this.starts.length > 0) this.pieces[this.length++] = marksOf(name, side);
  }

  /** The text of the innermost open field. */
  close(): string {
    const { pieces, length, starts } = this;
    const from = starts.pop() ?? length;
    if (starts.length === 0) this.length = 0;
    if (length === from) return '';
    const first = pieces[from];
    const isPlain = length === from + 1 && typeof first === 'string';
    return isPlain ? first : spaced(pieces.slice(from, length));
  }
}
