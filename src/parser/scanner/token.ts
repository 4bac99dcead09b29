/** What `Scanner.step` found. Its details stay in the scanner's fields until the next step. */
export enum Token {
  /** More input is needed. Nothing was consumed. */
  Starved,
  /** A long DOCTYPE is being read, and the next step goes on with it. See `State.pauses`. */
  Paused,
  /** Characters were passed over. There may be problems to report, but there is no event. */
  Skipped,
  StartDocument,
  EndDocument,
  StartTag,
  EndTag,
  /** Character data as written, in or outside a CDATA section. */
  Text,
  /** A character reference, a predefined entity, or characters that recovery takes as text. */
  Reference,
  /** White space outside the root element. */
  Space,
  StartCdata,
  EndCdata,
  StartEntity,
  EndEntity,
  SkippedEntity,
  Comment,
  Instruction,
  Doctype,
}

/** Which production the scanner reads next. */
export enum Mode {
  Content,
  Start,
  /** Before or after the root element. */
  Outside,
  Cdata,
  /** Closing elements that have no end tag of their own, down to `Scanner.closeTo`. */
  Closing,
  /** Closing whatever is open, because the input ended or a limit was passed. */
  Stopping,
}
