/** The rule of `shape/records/words.ts`, as code for a handler. */
import { BLOCK_NAMES, GAP_PATTERN, INLINE_NAMES } from '../../shape/records/words';

const MARKS_COMMENT =
  '/** A tag leaves marks in the text: none for an inline element, two for a block, and else one. */';
const SPACED_COMMENT =
  '/** Marks become a space where they separate words: two or more, or one before a capitalized word or between digits. */';

/** The names as string literals of about one line each, joined by `+`. */
const nameList = (names: readonly string[], quote: string, indent: number): string =>
  (names.join(' ').match(/.{1,70}(?: |$)/g) ?? [])
    .map((line) => quote + line + quote)
    .join(`\n${' '.repeat(indent)}+ `);

const javaNames = (names: readonly string[], marks: string): string =>
  `    for (String name : (${nameList(names, '"', 8)}).split(" ")) {
      MARKS.put(name, "${marks}");
    }`;

export const JAVA_MARKS = String.raw`

  ${MARKS_COMMENT}
  private static final Map<String, String> MARKS = new HashMap<>();

  static {
${javaNames(INLINE_NAMES, '')}
${javaNames(BLOCK_NAMES, '\\0\\0')}
  }

  private static String marksOf(String name) {
    String local = name.substring(name.lastIndexOf(':') + 1);
    return MARKS.getOrDefault(local.toLowerCase(java.util.Locale.ROOT), "\0");
  }`;

export const JAVA_SPACED = String.raw`

  private static final Pattern GAP = Pattern.compile(
      ${JSON.stringify(GAP_PATTERN)});

  ${SPACED_COMMENT}
  private static String spaced(String text) {
    return text.indexOf('\0') < 0 ? text : GAP.matcher(text).replaceAll("$1$2$3 ").replace("\0", "");
  }`;

const typescriptNames = (constant: string, names: readonly string[]): string =>
  `const ${constant} = (${nameList(names, "'", 2)}).split(' ');`;

export const TYPESCRIPT_MARKS = String.raw`${typescriptNames('INLINE', INLINE_NAMES)}
${typescriptNames('BLOCKS', BLOCK_NAMES)}

${MARKS_COMMENT}
function marksOf(name: string): string {
  const local = name.slice(name.lastIndexOf(':') + 1).toLowerCase();
  return INLINE.includes(local) ? '' : BLOCKS.includes(local) ? '\0\0' : '\0';
}`;

export const TYPESCRIPT_SPACED = String.raw`const GAP = /${GAP_PATTERN}/gu;

${SPACED_COMMENT}
function spaced(text: string): string {
  return text.includes('\0') ? text.replace(GAP, '$1$2$3 ').split('\0').join('') : text;
}`;
