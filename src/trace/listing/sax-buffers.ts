/** The `sax` view has no `maxBufferLength`. This says where the default limit would change an event. */
import { MAX_BUFFER_LENGTH } from 'sax';
import { grouped } from '../../parser/text';
import type { TraceEvent } from '../event';

/** At the end of a chunk, `sax` fires these early if they are too long. All else is an error. */
const FIRED_EARLY = ['text', 'cdata', 'script'];

const lengthOf = (value: unknown): number => (typeof value === 'string' ? value.length : 0);

/** The most that one of the package's buffers held for an event. */
function buffered({ event, args, start, end, tag, problem }: TraceEvent): number {
  // A comment is trimmed and normalized only as it leaves the buffer.
  if (event === 'comment') return end.offset - start.offset - '<!---->'.length;
  if (tag === 'open' || problem) return 0;
  return Math.max(...[args.name, args.text, args.value, args.body].map(lengthOf));
}

/** What a user who writes the document in chunks, with default options, can get for a `sax` event. */
export function streamingPitfall(event: TraceEvent): string | undefined {
  if (buffered(event) <= MAX_BUFFER_LENGTH) return undefined;
  const outcome = FIRED_EARLY.includes(event.event)
    ? 'can fire this in several pieces'
    : 'can fail here with "Max buffer length exceeded"';
  return `Longer than the default maxBufferLength of ${grouped(MAX_BUFFER_LENGTH)}: fed in chunks, sax ${outcome}.`;
}
