/** How a program ended, in words. */
import { counted, shorten } from '../../../parser/text';
import { SUPPORTED } from '../../languages';
import { compileErrorsIn } from '../../languages/node/launchers';
import { RunError, type RunRequest } from '../runner';
import type { Exit } from './process';

const LAST_LINES = 20;
const LONGEST_LINE = 300;

export function failureOf({ timedOut, signal, status }: Exit, seconds: number): string | undefined {
  if (timedOut) return `The program was ended at the time limit of ${counted(seconds, 'second')}.`;
  if (signal) return `The program was ended by ${signal}.`;
  return status === 0 ? undefined : `The program ended with status ${status}.`;
}

/** For a program in which no parse was traced. */
export function neverParsed(
  exit: Exit,
  { seconds, folder }: RunRequest,
  caveats: readonly string[] = [],
): RunError {
  const errors = compileErrorsIn(lastLines(exit.stderr, 10 * LAST_LINES), folder);
  if (errors.length > 0) return new RunError('The program does not compile.', errors);
  const why =
    failureOf(exit, seconds) ??
    `Only a parse of this very document is traced, ${SUPPORTED.byParsers}.`;
  const output = lastLines(`${exit.stdout.trimEnd()}\n${exit.stderr}`, LAST_LINES);
  const last = output && `\nIts last output:\n${output}`;
  return new RunError(['The program never parsed the document.', why, ...caveats].join(' ') + last);
}

function lastLines(text: string, count: number): string {
  const lines = text.trim().split(/\r?\n/).slice(-count);
  return lines.map((line) => shorten(line, LONGEST_LINE)).join('\n');
}
