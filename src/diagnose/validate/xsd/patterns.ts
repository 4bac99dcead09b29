const ESCAPE_OR_CLASS = /\\.|\[(?:\\.|[^\\\]])*\]/gs;
const ITEM = /\\[pP]\{[^}]*\}|\\.|./gs;

/**
 * libxml2 takes `\P{L}` inside brackets for `\p{L}`. This gives the same pattern with each of them
 * outside, as an alternative. A class that subtracts, or negates more than that, is left as it is.
 */
export function withoutNegationInClasses(pattern: string): string {
  return pattern.replace(ESCAPE_OR_CLASS, (found) => {
    if (!found.startsWith('[')) return found;
    const items: string[] = found.slice(1, -1).match(ITEM) ?? [];
    const negations = items.filter((item) => item.startsWith('\\P'));
    if (items.length === 2 && items[0] === '^' && negations.length === 1)
      return negations[0].replace('P', 'p');
    if (negations.length === 0 || items[0] === '^' || items.includes('[')) return found;
    const rest = items.filter((item) => !negations.includes(item)).join('');
    return `(${[...negations, ...(rest ? [`[${rest.replace(/^\^/, '\\^')}]`] : [])].join('|')})`;
  });
}
