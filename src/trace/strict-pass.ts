import type { Source } from '../io/source';
import type { Handler, ParserOptions } from '../parser';
import type { State } from '../parser/engine';
import type { Problem } from '../parser/problems';
import { pass } from './pass';

interface StrictListener {
  readonly handler: Handler;
  readonly afterToken?: (scanner: State) => void;
  /** Gets the offset that was reached. This is where to breathe. */
  readonly afterBatch: (offset: number) => Promise<void>;
}

export type StrictOutcome =
  /** `firstUnread` is the first reference to an entity that was not read. */
  | { readonly kind: 'read'; readonly firstUnread: string | undefined }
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
  const batches = pass(
    source,
    { ...options, namespaces: true },
    {
      handler,
      afterToken,
      onProblem(each) {
        if (each.severity === 'error' && !each.ofValidity) problem ??= each;
      },
      onUnread: (reference) => (firstUnread ??= reference),
    },
  );
  for await (const offset of batches) {
    if (problem) break;
    if (offset > most) return { kind: 'too-long' };
    await afterBatch(offset);
  }
  return problem ? { kind: 'malformed', problem } : { kind: 'read', firstUnread };
}
