import { grouped } from '../parser/text';
import { DEEPEST_PATH, MOST_PATHS, type Structure } from './structure';

export function malformedWarning({ firstError }: Structure): string | undefined {
  if (!firstError) return undefined;
  const { start, message } = firstError;
  return `The document is not well-formed at line ${start.line}, column ${start.column}: ${message}`;
}

export function omissionWarning({ omitted }: Structure): string | undefined {
  return omitted > 0
    ? `The limit of ${grouped(MOST_PATHS)} paths and ${DEEPEST_PATH} levels left out ${grouped(omitted)} elements and attributes.`
    : undefined;
}
