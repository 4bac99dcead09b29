import type { Tag } from './pieces';

/** `level`: neither the nesting nor the indentation changes. */
export type Step = 'agrees' | 'level' | 'disagrees';

/** Compares, from line to line, how the indentation changes with how the nesting does. */
export class Steps {
  private depth = 0;
  private line: { readonly depth: number; readonly indent: string } | undefined;

  /** Takes each tag in order, with what stands between it and the last. Answers for one that starts a line. */
  next(kind: Tag['kind'], gap: string): Step | undefined {
    if (kind === 'end') this.depth--;
    const { depth, line } = this;
    if (kind === 'start') this.depth++;
    const indent = indentIn(gap);
    if (indent === undefined) return undefined;
    // Lines of prose are indented freely.
    const isProse = /^\s*[^\s<]/.test(gap);
    this.line = isProse && kind !== 'end' ? undefined : { depth, indent };
    if (!line || isProse) return 'level';
    // Tabs cannot be compared with spaces.
    if (!indent.startsWith(line.indent) && !line.indent.startsWith(indent)) return 'level';
    const inward = Math.sign(indent.length - line.indent.length);
    if (inward === 0 && (depth === line.depth || indent === '')) return 'level';
    return inward === Math.sign(depth - line.depth) ? 'agrees' : 'disagrees';
  }
}

function indentIn(gap: string): string | undefined {
  let start = gap.length;
  while (gap[start - 1] === ' ' || gap[start - 1] === '\t') start--;
  return gap[start - 1] === '\n' ? gap.slice(start) : undefined;
}
