/** How to start a program with a probe inside it. */
export interface Launch {
  /** The executable and its arguments. No shell reads them. */
  readonly command: string[];
  /** Added to our own environment. */
  readonly env: Record<string, string>;
  /** The user's source files, by which a stack frame gets its path. */
  readonly sources?: string[];
  /** What cannot be traced, as a sentence. It is told if no parse is found. */
  readonly caveat?: string;
}
