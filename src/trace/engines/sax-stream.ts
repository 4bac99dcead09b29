import { piecesOf, type Source } from '../../io/source';
import { badByteProblem, firstBadByte } from '../../parser/encodings';
import type { Limits } from '../../parser/problems';
import type { TraceEvent } from '../event';
import type { SaxSettings } from '../sax-settings';
import { SaxRecorder } from './sax-recorder';

/** What `sax` fires for a source, in batches. It gets text, so faults in the bytes are ours to report. */
export async function* saxEvents(
  source: Source,
  settings: SaxSettings,
  limits?: Partial<Limits>,
): AsyncGenerator<TraceEvent[]> {
  const recorder = new SaxRecorder(settings, limits);
  for await (const piece of piecesOf(source)) {
    const { decoding } = source;
    const bad = decoding ? firstBadByte(piece) : -1;
    if (decoding?.conflict) recorder.stop(decoding.conflict);
    else recorder.write(bad < 0 ? piece : piece.slice(0, bad));
    if (decoding && bad >= 0 && !recorder.stopped)
      recorder.stop(badByteProblem(piece.slice(bad), decoding));
    yield recorder.take();
    if (recorder.stopped) return;
  }
  recorder.end();
  yield recorder.take();
}
