import type { Pace } from '../io/pace';
import type { Source } from '../io/source';
import type { Handler, ParserOptions } from '../parser';
import type { State } from '../parser/engine';
import type { Problem } from '../parser/problems';
import type { Range } from '../parser/text';
import { pass } from './pass';
import { eachUnread } from './unread';

interface StrictListener {
  readonly handler: Handler;
  readonly afterToken?: (scanner: State) => void;
  /** Gets the offset that was reached. This is where to breathe. */
  readonly afterBatch: (offset: number) => Promise<void>;
}

export type StrictOutcome =
  /** `firstUnread` is the first reference to an entity that was not read, and `unreadAt` its token. */
  | { readonly kind: 'read'; readonly firstUnread: string | undefined; readonly unreadAt?: Range }
  | { readonly kind: 'malformed'; readonly problem: Problem }
  | { readonly kind: 'too-long' };

/**
 * A pass for a handler that keeps the whole document, as libxml2 needs it. It always reads namespaces,
 * and stops at the first error of well-formedness, or after `most` characters.
 */
export async function strictPass(
  source: Source,
  options: ParserOptions,
  most: number,
  { handler, afterToken, afterBatch }: StrictListener,
): Promise<StrictOutcome> {
  let problem: Problem | undefined;
  let firstUnread: string | undefined;
  let unreadAt: Range | undefined;
  const batches = pass(
    source,
    { ...options, namespaces: true },
    {
      handler,
      // `onUnread` leaves out a reference that has a warning, but this pass shows no warnings.
      beforeToken: (token, scanner) =>
        eachUnread(scanner, token, (reference) => {
          firstUnread ??= reference;
          unreadAt ??= { start: scanner.tokenStart, end: scanner.tokenEnd };
        }),
      afterToken,
      onProblem(each) {
        if (each.severity === 'error' && !each.ofValidity) problem ??= each;
      },
      onUnread: () => {},
    },
  );
  for await (const offset of batches) {
    if (problem) break;
    if (offset > most) return { kind: 'too-long' };
    await afterBatch(offset);
  }
  return problem ? { kind: 'malformed', problem } : { kind: 'read', firstUnread, unreadAt };
}

/** Reads no further than the batch that holds it. */
export async function firstSyntaxError(
  source: Source,
  options: ParserOptions,
  pace: Pace,
): Promise<Problem | undefined> {
  let error: Problem | undefined;
  const onProblem = (each: Problem): void => {
    if (each.severity === 'error') error ??= each;
  };
  for await (const _ of pass(source, options, { onProblem })) {
    if (error) break;
    await pace.breathe();
  }
  return error;
}
