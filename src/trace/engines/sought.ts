/** Tells from a page's source whether its events may hold a text, which is far cheaper than parsing it. */
import type { Dtd } from '../../parser/engine';

/** Any reference but the five whose characters `Sought` does not look for. */
const REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)/;
/** The one letter that lower case changes otherwise than a pattern's case folding does. */
const DOTTED_I = '\u0130';

export class Sought {
  /** White space and five characters may be written otherwise, so this is the longest run without them. */
  private readonly word: string;
  private readonly pattern: RegExp;
  private readonly inDefaults = new WeakMap<Dtd, boolean>();

  constructor(readonly lowerCase: string) {
    this.word = lowerCase.split(/[\s<>&"']/).reduce((a, b) => (b.length > a.length ? b : a));
    this.pattern = new RegExp(this.word.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'), 'iu');
  }

  mayBeIn(source: string): boolean {
    if (source.includes('&') && REFERENCE.test(source)) return true;
    return source.includes(DOTTED_I)
      ? source.toLowerCase().includes(this.word)
      : this.pattern.test(source);
  }

  /** Whether a default attribute may give it. */
  mayComeFrom(dtd: Dtd): boolean {
    let found = this.inDefaults.get(dtd);
    found ??= [...dtd.elements.values()].some(({ defaults }) =>
      defaults.some(({ name, value }) => `${name} ${value}`.toLowerCase().includes(this.word)),
    );
    this.inDefaults.set(dtd, found);
    return found;
  }
}
