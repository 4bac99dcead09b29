import { run } from './programs.mjs';

/** The errors that xmllint reports for a document, each with its line and message. */
export function xmllintErrors(input, flags = []) {
  const { stderr, status } = run('xmllint', ['--noout', '--nonet', ...flags, '-'], { input });
  const errors = Array.from(
    stderr.matchAll(/^(?:-:|Entity: line )(\d+): (?:parser|namespace) error : (.*)$/gm),
    ([, line, message]) => ({ line: Number(line), message }),
  );
  return errors.length === 0 && status !== 0 ? [{ line: 0, message: stderr.trim() }] : errors;
}
