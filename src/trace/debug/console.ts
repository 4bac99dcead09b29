import { counted, shorten } from '../../parser/text';
import type { Entry } from '../listing/listing';
import { EVENT_FORMATS } from '../views/format';

/** A run may pass millions of events, and the Debug Console takes a few thousand lines. */
const MOST_LINES = 500;
const LONGEST_LINE = 300;

const lineOf = ({ event, number }: Entry): string =>
  `${shorten(EVENT_FORMATS.text.line(event, number).trimEnd(), LONGEST_LINE)}\n`;

/** Logs the events of one motion: the first few hundred as they pass, then a count and the last. */
export class EventLog {
  private passed = 0;
  private last: Entry | undefined;

  constructor(private readonly write: (text: string) => void) {}

  add(entry: Entry): void {
    if (++this.passed <= MOST_LINES) this.write(lineOf(entry));
    else this.last = entry;
  }

  end(): void {
    const unlisted = this.passed - MOST_LINES - 1;
    if (unlisted > 0) this.write(`     … ${counted(unlisted, 'more event')}\n`);
    if (this.last) this.write(lineOf(this.last));
  }
}
