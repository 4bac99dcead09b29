/** The words of a command as typed. Quotes group words, and nothing else is special: no shell reads it. */
export function wordsOf(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The reverse of `wordsOf`. */
export function lineOf(words: readonly string[]): string {
  const quoted = (word: string) => `"${word.replaceAll('"', `"'"'"`)}"`;
  return words.map((word) => (/^[^\s"']+$/.test(word) ? word : quoted(word))).join(' ');
}
