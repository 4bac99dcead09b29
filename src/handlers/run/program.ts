import { lineOf } from './command-line';
import type { Program } from './runner';

/** How a program is named to the user: by its file's name, or by its command line. */
export function titleOf(program: Program): string {
  if ('command' in program) return lineOf(program.command);
  // A backslash separates folders only on Windows, where no absolute path starts with a slash.
  return program.path.replace(program.path.startsWith('/') ? /^.*\//s : /^.*[\\/]/s, '');
}
