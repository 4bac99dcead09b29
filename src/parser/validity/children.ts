import { oneOf } from '../base/near-miss';
import type { Range } from '../base/position';
import type { ContentModel, ModelState } from './content-model';
import type { ElementRule } from './rules';
import { firstOf, tag } from './words';

/** Follows the children of one open element through its content model. */
export class Children {
  /** Nothing where the children are not judged. */
  private state: ModelState | undefined;
  /** The last child that was unexpected, and the state that it met. One fault may show twice. */
  private fault: { readonly name: string; readonly state: ModelState } | undefined = undefined;
  /** The text since the last child has had its error. */
  textFailed = false;
  /** White space in an EMPTY element. It is the fault only if nothing worse follows. */
  space: Range | undefined = undefined;

  constructor(
    /** Nothing for an element whose content is not judged. */
    public rule: ElementRule | undefined,
    private readonly model?: ContentModel,
  ) {
    this.state = model?.start;
  }

  /** The names that may come next, or nothing if any may. */
  get expected(): string[] | undefined {
    return this.state && firstOf(this.state.expected).filter((name) => name !== '#PCDATA');
  }

  /** What may come next, in words. */
  get expectation(): string {
    const words = (this.expected ?? []).map(tag);
    if (this.rule?.content === 'mixed') words.unshift('text');
    else if (this.rule && this.state?.mayEnd) words.push(`</${tag(this.rule.name).slice(1)}`);
    return oneOf(words);
  }

  /** Takes a child, if it may come next or an earlier error explains it. */
  accept(name: string): boolean {
    const { model, state, fault } = this;
    this.textFailed = false;
    if (!model || !state) return true;
    let next = model.after(state, name);
    if (!next && fault) {
      // Either the unexpected child came early and belongs here, or this one comes late.
      const mended = model.after(state, fault.name);
      next = mended && model.after(mended, name);
      if (!next && fault.state.candidates.has(name) && !fault.state.mayEnd) next = state;
      if (next) this.fault = undefined;
    }
    if (next) this.state = next;
    return next !== undefined;
  }

  /** Goes on after a child that was not accepted. */
  recover(name: string): void {
    const { model, state } = this;
    if (!model || !state) return;
    this.fault = { name, state };
    this.state = model.afterUnexpected(state, name);
  }

  /** The one child that, put first, would let `name` follow. */
  missingBefore(name: string): string | undefined {
    const { model, state } = this;
    if (!model?.mentions(name) || !state) return undefined;
    const fitting = this.expected?.filter((each) => model.after(state, each)?.candidates.has(name));
    return fitting?.length === 1 ? fitting[0] : undefined;
  }

  /** Whether the model has a place for `name` at all. */
  mentions(name: string): boolean {
    return this.model?.mentions(name) ?? true;
  }

  get mayEnd(): boolean {
    const { model, state, fault } = this;
    if (!model || !state || state.mayEnd) return true;
    return fault !== undefined && model.after(state, fault.name)?.mayEnd === true;
  }

  /** Judges no more of this element's content. */
  giveUp(): void {
    this.rule = this.state = undefined;
  }
}
