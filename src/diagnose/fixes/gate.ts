/**
 * Each fix for a well-formedness error passes through here. A fixer proposes; the gate judges the document
 * that would result. Fixes for a schema's near misses and for encodings have checks of their own.
 */
import { unsafe, type Fix } from './fix';
import { hasOddCompany } from './gate/company';
import { contentLoss } from './gate/content';
import { breaksLayout } from './gate/layout';
import { FixOutcome } from './gate/outcome';
import { makesStrangePair } from './gate/pairs';
import type { Scene } from './scene';

/**
 * - `harmful`: text or a value is lost, moves to another element, or is made from markup.
 * - `contradicted`: the file's indentation, or its nesting elsewhere, speaks against it.
 * - `unsure`: nothing speaks against it, but a character that it removes may be text.
 */
export type FixVerdict = 'harmful' | 'contradicted' | 'unsure' | 'sound';

export async function judge(scene: Scene, { edits }: Pick<Fix, 'edits'>): Promise<FixVerdict> {
  const outcome = new FixOutcome(scene, edits);
  const loss = await contentLoss(outcome);
  if (loss === 'certain') return 'harmful';
  if (outcome.changesNesting) {
    const habits = await scene.habits();
    if (breaksLayout(outcome, habits) || makesStrangePair(outcome, habits)) return 'contradicted';
  }
  return loss === 'possible' ? 'unsure' : 'sound';
}

/**
 * What to offer of a fixer's proposals. A harmful one is left out, and a contradicted or unsure one
 * is offered only behind a sound one. Only the fixer's first can be safe, and only if all
 * around it is in order.
 */
export async function admitted(scene: Scene, proposals: readonly Fix[]): Promise<Fix[]> {
  const passed: Fix[] = [];
  const doubted: Fix[] = [];
  for (const proposal of proposals) {
    const verdict = await judge(scene, proposal);
    const mayBeSafe =
      verdict === 'sound' &&
      proposal === proposals[0] &&
      proposal.safe &&
      !(await hasOddCompany(new FixOutcome(scene, proposal.edits)));
    if (verdict === 'sound') passed.push(mayBeSafe ? proposal : unsafe(proposal));
    else if (verdict !== 'harmful') doubted.push(unsafe(proposal));
  }
  return passed.length > 0 ? [...passed, ...doubted] : [];
}
