/** The options of the `sax` package that change what it fires. */
export interface SaxSettings {
  readonly strict: boolean;
  readonly xmlns: boolean;
  readonly trim: boolean;
  readonly normalize: boolean;
}

export const STRICT_SAX: SaxSettings = { strict: true, xmlns: true, trim: false, normalize: false };
