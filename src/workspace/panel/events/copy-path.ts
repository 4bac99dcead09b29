import type { TraceAttribute, TraceEvent } from '../../../trace/event';
import { xpathOf } from '../../../trace/listing/xpath';
import type { Trace } from '../../../trace/trace';
import type { PanelUi } from '../ports';

/** Copies the XPath of an event, or of one of its attributes. */
export function copyPath(
  ui: Pick<PanelUi, 'copy' | 'withLateProgress'>,
  trace: Trace,
  event: TraceEvent,
  attribute?: TraceAttribute,
): Promise<void> {
  return ui.withLateProgress('Counting the siblings on the path', async (pace) =>
    ui.copy(await xpathOf(trace, event, pace, attribute), 'the path'),
  );
}
