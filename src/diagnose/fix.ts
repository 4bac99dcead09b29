export interface TextEdit {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** It loses nothing and leaves no doubt, so it may be applied unseen. */
  readonly safe: boolean;
}
