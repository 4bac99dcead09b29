import * as vscode from 'vscode';
import { Pace, endsWithin } from '../io/pace';
import type { TraceAttribute, TraceEvent } from '../trace/event';
import { xpathOf } from '../trace/listing/xpath';
import type { Trace } from '../trace/trace';
import { withProgress } from './editor';

const PATIENCE_MS = 500;

export async function copy(text: string, what: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied ${what}`, 3000);
}

export async function copyPath(
  trace: Trace,
  event: TraceEvent,
  attribute?: TraceAttribute,
): Promise<void> {
  const pace = new Pace();
  const copied = xpathOf(trace, event, pace, attribute).then((path) => copy(path, 'the path'));
  if (await endsWithin(copied, PATIENCE_MS)) return;
  await withProgress('Counting the siblings on the path', () => copied).finally(() =>
    pace.cancel(),
  );
}
