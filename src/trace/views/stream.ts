import type { ParserOptions } from '../../parser/scanner/options';
import { Recorder } from '../engines/recorder';
import { saxEvents } from '../engines/sax-stream';
import { Scan } from '../engines/scan';
import type { TraceEvent } from '../event';
import type { Source } from '../../io/source';
import { projection, type View } from './view';

/** Hands all of a view's events to `take` in one pass, and waits for it after each batch. */
export async function streamEvents(
  source: Source,
  view: View,
  options: ParserOptions,
  take: (events: readonly TraceEvent[]) => Promise<void>,
): Promise<void> {
  if (view.api === 'sax') {
    const { strict, xmlns, trim, normalize } = view;
    for await (const events of saxEvents(source, { strict, xmlns, trim, normalize }, options))
      await take(events);
    return;
  }
  const scan = new Scan(source, { ...options, namespaces: view.namespaces });
  const recorder = new Recorder(scan.scanner);
  const project = projection(view);
  await scan.each(
    (token) => recorder.record(token),
    () => take(project(recorder.take(), false)),
  );
  await take(project(recorder.take(), true));
}
