import { grouped } from '../parser/text';
import { DEEPEST_PATH, MOST_PATHS } from './structure/structure';

/** A request that this document cannot meet. Its message says why. */
export class ShapeError extends Error {
  override name = 'ShapeError';

  constructor(
    message: string,
    readonly isLimit = false,
  ) {
    super(message);
  }
}

/** `lost` says what a table would lack. */
export const pastTheCap = (lost: string): ShapeError =>
  new ShapeError(
    `The document passes the limit of ${grouped(MOST_PATHS)} paths and ${DEEPEST_PATH} levels, so ${lost} would be lost.`,
    true,
  );
