/** The rule of `shape/records/words.ts`, as code for a handler. */
import {
  BLOCK_NAMES,
  ESCAPES,
  GAP_PATTERN,
  INLINE_NAMES,
  MARK_PATTERN,
} from '../../shape/records/words';

/** An expression for the mark that a tag of the element `name` leaves. */
export const markOf = (name: string, side: 'start' | 'end', quote: string): string =>
  `markOf(${name}, ${quote}${ESCAPES[side]}${quote})`;

const MARKS_COMMENT =
  '/** A tag leaves a mark that XML cannot hold: none for an inline element, NUL for a block, and else the given one. */';
const SPACED_COMMENT =
  '/** Marks become a space where they separate words: at a block, between elements, before a capitalized word or between digits. */';

/** The names as string literals of about one line each, joined by `+`. */
const nameList = (names: readonly string[], quote: string, indent: number): string =>
  (names.join(' ').match(/.{1,70}(?: |$)/g) ?? [])
    .map((line) => quote + line + quote)
    .join(`\n${' '.repeat(indent)}+ `);

const javaNames = (names: readonly string[], marks: string): string =>
  `    for (String name : (${nameList(names, '"', 8)}).split(" ")) {
      MARKS.put(name, "${marks}");
    }`;

const JAVA_MARKS = String.raw`

  ${MARKS_COMMENT}
  private static final Map<String, String> MARKS = new HashMap<>();

  static {
${javaNames(INLINE_NAMES, '')}
${javaNames(BLOCK_NAMES, '\\0')}
  }

  private static String markOf(String name, String mark) {
    String local = name.substring(name.lastIndexOf(':') + 1);
    return MARKS.getOrDefault(local.toLowerCase(java.util.Locale.ROOT), mark);
  }`;

export const JAVA_SPACING = String.raw`${JAVA_MARKS}

  private static final Pattern GAP = Pattern.compile(
      ${JSON.stringify(GAP_PATTERN)});

  ${SPACED_COMMENT}
  private static String spaced(String text) {
    return GAP.matcher(text).replaceAll("$1$2$3$4 ").replaceAll(${JSON.stringify(MARK_PATTERN)}, "");
  }`;

const typescriptNames = (constant: string, names: readonly string[]): string =>
  `const ${constant} = (${nameList(names, "'", 2)}).split(' ');`;

const TYPESCRIPT_MARKS = String.raw`${typescriptNames('INLINE', INLINE_NAMES)}
${typescriptNames('BLOCKS', BLOCK_NAMES)}

${MARKS_COMMENT}
function markOf(name: string, mark: string): string {
  const local = name.slice(name.lastIndexOf(':') + 1).toLowerCase();
  return INLINE.includes(local) ? '' : BLOCKS.includes(local) ? '\0' : mark;
}`;

export const TYPESCRIPT_SPACING = String.raw`${TYPESCRIPT_MARKS}

const GAP = /${GAP_PATTERN}/gu;

${SPACED_COMMENT}
function spaced(text: string): string {
  return text.replace(GAP, '$1$2$3$4 ').replace(/${MARK_PATTERN}/g, '');
}`;
