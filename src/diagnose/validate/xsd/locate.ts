import type { DetailOf } from '../../../parser/problems';

export interface SchemaContent {
  readonly url: string;
  readonly content: Uint8Array;
}

/** Why a schema cannot be had. */
export interface NotLocated {
  readonly code: 'remote-grammar' | 'grammar-not-read';
  readonly message: string;
  readonly detail?: DetailOf<'download'>;
}

/**
 * Reads a schema, through the catalogs and the file policy. `location` is as written and relative to
 * `base`. An import may have only a `namespace`, and then a failure is no problem.
 */
export type Locate = (
  location: string | undefined,
  base: string,
  namespace?: string,
) => Promise<SchemaContent | NotLocated>;
