import { assert } from 'chai';
import * as vscode from 'vscode';
import { eventually, openText, run } from '../support';

describe('the debugger', () => {
  const breakAt = ({ uri }, line) =>
    vscode.debug.addBreakpoints([
      new vscode.SourceBreakpoint(new vscode.Location(uri, new vscode.Position(line, 0))),
    ]);

  it("goes by the editor's lines in XML 1.1, and evaluates in a frame", async () => {
    const { document } = await openText(
      '<?xml version="1.1"?>\n<r>\x85\x85<a id="1">\n<b/>\n<c id="2"/></a></r>',
    );
    breakAt(document, 3);
    await run('xmlTrace.debug');
    const ask = (request, args) => vscode.debug.activeDebugSession.customRequest(request, args);
    await eventually(async () => {
      const { stackFrames } = await ask('stackTrace', { threadId: 1 });
      assert.deepEqual(
        stackFrames.map(({ name, line, column }) => `${line}:${column} ${name}`),
        ['4:1 startElement c id="2"', '2:6 <a>', '2:1 <r>'],
      );
      const { result } = await ask('evaluate', { expression: '@id', frameId: stackFrames[1].id });
      assert.equal(result, '"1"');
    });
    await vscode.debug.stopDebugging();
    await eventually(() => assert.isUndefined(vscode.debug.activeDebugSession));
  });

  it('stops nowhere when run without debugging', async () => {
    const { document } = await openText('<r>\n<a/>\n</r>');
    breakAt(document, 1);
    const events = [];
    const tracking = vscode.debug.registerDebugAdapterTrackerFactory('xmlTrace', {
      createDebugAdapterTracker: () => ({ onDidSendMessage: ({ event }) => events.push(event) }),
    });
    await vscode.debug.startDebugging(
      undefined,
      { type: 'xmlTrace', request: 'launch', name: 'Run', program: document.uri.toString() },
      { noDebug: true, suppressSaveBeforeStart: true },
    );
    await eventually(() => assert.include(events, 'terminated'));
    tracking.dispose();
    assert.notInclude(events, 'stopped');
    await eventually(() => assert.isUndefined(vscode.debug.activeDebugSession));
  });
});
