/**
 * Where a tag inside a field's text separates two words. Each tag leaves up to two marks, and the
 * marks that stand together become a space or nothing. Generated handlers carry the same rule.
 */

/**
 * Elements that style a part of a word or sentence, in HTML, DocBook, JATS and TEI. They leave no mark.
 * Names that data often has too, such as `code` and `mark`, are not among them.
 */
export const INLINE_NAMES = [
  'b big bold del em emph emphasis hi i inf ins italic sc small strike strong sub subscript sup',
  'superscript tt u underline wbr',
].flatMap((names) => names.split(' '));

/** Elements that stand apart from the text around them. Two marks for each tag, where others leave one. */
export const BLOCK_NAMES = [
  'blockquote br caption dd div dl dt footnote h1 h2 h3 h4 h5 h6 hr item li line list note ol p',
  'para paragraph pre section table td th title tr ul',
].flatMap((names) => names.split(' '));

const NOT_SPACE = String.raw`[^ \t\n\r\xA0\x00]`;

/**
 * Matches the marks that become a space, with the character before them in one of three groups. A mark
 * is U+0000, which XML cannot hold. Java and JavaScript read this pattern alike.
 */
export const GAP_PATTERN = [
  String.raw`(${NOT_SPACE})\x00{2,}(?=${NOT_SPACE})`,
  String.raw`([\p{L}\p{N}])\x00(?=\p{Lu}\p{Ll})`,
  String.raw`([0-9])\x00(?=[0-9])`,
].join('|');

const GAP = new RegExp(GAP_PATTERN, 'u');

/** As many marks as always separate words. */
export const BREAK = 2;

const MARKS = new Map([
  ...INLINE_NAMES.map((name) => [name, 0] as const),
  ...BLOCK_NAMES.map((name) => [name, BREAK] as const),
]);

/** How many marks each tag of this element leaves. */
export const marksOf = (name: string): number =>
  MARKS.get(name.slice(name.lastIndexOf(':') + 1).toLowerCase()) ?? 1;

/** Text, or a number of marks. */
export type Piece = string | number;

/** Looks at two characters on each side at most, so that long text costs nothing. */
const isGap = (before: string, marks: number, after: string): boolean =>
  marks > 0 && GAP.test(before.slice(-2) + (marks < BREAK ? '\0' : '\0\0') + after.slice(0, 4));

/** The text of `pieces`, with a space wherever marks separate two words. */
export function spaced(pieces: readonly Piece[]): string {
  let [text, before, run] = ['', '', ''];
  let marks = 0;
  for (const piece of [...pieces, BREAK]) {
    if (typeof piece === 'string') run += piece;
    else if (run === '') marks += piece;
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
  private readonly pieces: Piece[] = [];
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
  tag(name: string): void {
    if (this.starts.length > 0) this.pieces[this.length++] = marksOf(name);
  }

  /** The text of the innermost open field. */
  close(): string {
    const { pieces, length, starts } = this;
    const start = starts.pop() ?? length;
    if (starts.length === 0) this.length = 0;
    if (length === start) return '';
    const first = pieces[start];
    const isPlain = length === start + 1 && typeof first === 'string';
    return isPlain ? first : spaced(pieces.slice(start, length));
  }
}
