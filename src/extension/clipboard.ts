import * as vscode from 'vscode';
import type { TraceAttribute, TraceEvent } from '../trace/event';
import { xpathOf } from '../trace/listing/xpath';
import type { Trace } from '../trace/trace';
import { withLateProgress } from './editor';

export async function copy(text: string, what: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied ${what}`, 3000);
}

export async function copyPath(
  trace: Trace,
  event: TraceEvent,
  attribute?: TraceAttribute,
): Promise<void> {
  await withLateProgress('Counting the siblings on the path', async (pace) =>
    copy(await xpathOf(trace, event, pace, attribute), 'the path'),
  );
}
