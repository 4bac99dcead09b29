import type { Change, FieldValue } from '../../trace/effects';
import type { Call } from './probe';

const LAST_STEP = /\.[^.[]*$|\[(?:"(?:[^"\\]|\\.)*"|[^[\]]*)\]$/;

/** `titles[2]` for `titles[2].text`, and '' for a field of the handler itself. */
export const ownerOf = (path: string): string => path.slice(0, Math.max(0, path.search(LAST_STEP)));

/** A handler's fields as the calls leave them. It adds to each change the value before. */
export class FieldHistory {
  private readonly values = new Map<string, FieldValue>();
  private readonly members = new Map<string, Set<string>>();

  constructor(initial: Readonly<Record<string, FieldValue>>) {
    for (const [path, value] of Object.entries(initial)) this.set(path, value);
  }

  get current(): Record<string, FieldValue> {
    return Object.fromEntries(this.values);
  }

  /** Every field that is gone has a change of its own, so that the changes can be undone. */
  apply({ changes = {}, gone = [] }: Call): Change[] {
    const removed = new Map<string, FieldValue>();
    for (const path of gone) this.remove(path, removed);
    const result: Change[] = [];
    for (const [field, after] of Object.entries(changes)) {
      const before = removed.has(field) ? removed.get(field) : this.values.get(field);
      removed.delete(field);
      this.set(field, after);
      if (before === undefined) result.push({ field, after });
      else if (before !== after) result.push({ field, before, after });
    }
    for (const [field, before] of removed) result.push({ field, before });
    return result;
  }

  private set(path: string, value: FieldValue): void {
    if (!this.values.has(path)) this.link(path);
    this.values.set(path, value);
  }

  private link(path: string): void {
    const owner = ownerOf(path);
    if (owner === '') return;
    if (!this.members.has(owner)) {
      this.members.set(owner, new Set());
      this.link(owner);
    }
    this.members.get(owner)?.add(path);
  }

  private remove(top: string, removed: Map<string, FieldValue>): void {
    const paths = [top];
    for (const path of paths) {
      const value = this.values.get(path);
      if (value !== undefined) removed.set(path, value);
      for (const member of this.members.get(path) ?? []) paths.push(member);
      this.values.delete(path);
      this.members.delete(path);
    }
  }
}
