/** XML names as identifiers. */

const words = (list: string): string[] => list.trim().split(/\s+/);

/** The keywords of Java and TypeScript, and members that every object has. */
const RESERVED = words(`
  abstract assert boolean break byte case catch char class const continue default do double else
  enum extends false final finally float for goto if implements import instanceof int interface
  long native new null package private protected public return short static strictfp super switch
  synchronized this throw throws transient true try void volatile while constructor toString valueOf
`);

/** Hands out identifiers that are legal and differ from each other. */
export class Identifiers {
  private readonly taken: Set<string>;

  /** `asciiOnly` is for Java, where a source file is read in the machine's encoding before version 18. */
  constructor(
    private readonly asciiOnly: boolean,
    taken: readonly string[] = [],
  ) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  /** `long-name` becomes `longName`, or `LongName` for a type. */
  of(name: string, kind: 'field' | 'type'): string {
    const letters = this.asciiOnly ? name.normalize('NFKD').replace(/\p{M}/gu, '') : name;
    const parts =
      letters.match(
        this.asciiOnly
          ? /[A-Za-z0-9]+/g
          : /(?:(?=\p{ID_Continue})[\p{Lu}\p{Ll}\p{Lo}\p{Mn}\p{Mc}0-9ー々])+/gu,
      ) ?? [];
    const cased = parts.map((part, i) => {
      const word = part.replace(/^[A-Z0-9]+$/, (capitals) => capitals.toLowerCase());
      return word.replace(/^[A-Za-z]/, (first) =>
        i === 0 && kind === 'field' ? first.toLowerCase() : first.toUpperCase(),
      );
    });
    let base = cased
      .join('')
      .slice(0, 120)
      .replace(/[\ud800-\udbff]$/, '');
    if (!/^\p{ID_Start}/u.test(base)) base = (kind === 'field' ? 'field' : 'Item') + base;
    if (RESERVED.includes(base)) base += 'Value';
    else if (kind === 'type' && this.taken.has(base)) base += 'Item';
    let identifier = base;
    for (let copy = 2; this.taken.has(identifier); copy++) identifier = `${base}${copy}`;
    this.taken.add(identifier);
    return identifier;
  }
}
