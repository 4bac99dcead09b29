import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { ORIGIN, positionAfter } from '../../src/parser/text';
import { DebugAdapter } from '../../src/trace/debug/adapter';
import { Snapshot } from '../../src/trace/snapshot';
import { sourceOf } from '../support/parse';

const DOCUMENT = `<list xmlns:p="urn:p">
  <item id="1"><name>one</name></item>
  <item id="2"><name>two</name></item>
  <item id="3"><name>three</name></item>
</list>`;
const source = { path: '/list.xml' };
const thread = { threadId: 1 };

/** The debug protocol's own test client, connected to an adapter by the wire format. */
function connect(document) {
  const [toAdapter, toClient] = [new PassThrough(), new PassThrough()];
  const load = () =>
    new Snapshot(sourceOf(document), 'builtin', {
      pageSize: document.length < 1000 ? 3 : 4000,
    }).listing();
  const placeAt = (offset) => positionAfter(ORIGIN, document.slice(0, offset));
  const offsetAt = (line, column) =>
    document.split(/(?<=\n)/, line - 1).join('').length + column - 1;
  const adapter = new DebugAdapter(
    { source, isAt: (path) => path === source.path, load, placeAt, offsetAt, stoppedAt() {} },
    (message) => {
      const json = JSON.stringify(message);
      toClient.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    },
  );
  toAdapter.on('data', (data) => {
    for (const json of String(data)
      .split(/Content-Length: \d+\r\n\r\n/)
      .slice(1))
      adapter.handle(JSON.parse(json));
  });
  const client = new DebugClient('', '', 'xmlTrace');
  client.connect(toClient, toAdapter);
  return client;
}

async function launch(configure = async (_client) => {}, document = DOCUMENT) {
  const client = connect(document);
  const session = { client, output: '', reason: '' };
  client.on('output', ({ body }) => (session.output += body.output));
  await client.initializeRequest();
  await Promise.all([client.waitForEvent('initialized'), client.launchRequest({})]);
  await configure(client);
  const stack = async () => (await client.stackTraceRequest(thread)).body.stackFrames;
  /** Makes a request, and gives the event at which the parse then stops. */
  async function move(request) {
    const [{ body }] = await Promise.all([
      client.waitForEvent('stopped'),
      client.send(request, thread),
    ]);
    session.reason = body.reason;
    return (await stack())[0].name;
  }
  return Object.assign(session, { move, stack, first: await move('configurationDone') });
}

const onLine = (breakpoint) => (client) =>
  client.setBreakpointsRequest({ source, breakpoints: [breakpoint] });
const onName = (breakpoint) => (client) =>
  client.setFunctionBreakpointsRequest({ breakpoints: [breakpoint] });

describe('the debug adapter', () => {
  it('stops on entry without breakpoints, and ends after the last event', async () => {
    const { first, client } = await launch();
    assert.equal(first, 'startDocument');
    await Promise.all([client.waitForEvent('terminated'), client.continueRequest(thread)]);
  });

  const STOPS = {
    'a line': [onLine({ line: 3 }), 'startElement item id="2"'],
    'a column': [onLine({ line: 3, column: 23 }), 'characters "two"'],
    'a name': [onName({ name: 'item' }), 'startElement item id="1"'],
    'a hit count': [onName({ name: 'list/item', hitCondition: '3' }), 'startElement item id="3"'],
    'a condition on an attribute': [
      onName({ name: '*', condition: '@id > 1 && @id != "2"' }),
      'startElement item id="3"',
    ],
  };
  for (const [title, [configure, expected]] of Object.entries(STOPS)) {
    it(`stops at ${title}`, async () => assert.equal((await launch(configure)).first, expected));
  }

  it('stops at a condition on text', async () => {
    const { stack } = await launch(onName({ name: 'name', condition: 'text contains "hre"' }));
    assert.deepEqual(
      (await stack()).map(({ name, line }) => `${line} ${name}`),
      ['4 startElement name', '4 <item>', '1 <list>'],
    );
  });

  it('never runs a condition as code', async () => {
    const { client } = await launch();
    const { body } = await onName({ name: 'item', condition: 'process.exit(1)' })(client);
    assert.equal(body.breakpoints[0].verified, false);
    assert.match(body.breakpoints[0].message, /Expected @attribute/);
  });

  it('stops at an error', async () => {
    const session = await launch(
      (client) => client.setExceptionBreakpointsRequest({ filters: ['errors'] }),
      '<a>& </a>',
    );
    assert.match(await session.move('continue'), /^fatalError/);
    assert.equal(session.reason, 'exception');
  });

  it('steps into, over, out and back', async () => {
    const { move } = await launch(onLine({ line: 2 }));
    const seen = [];
    for (const request of [
      'stepIn',
      'next',
      'stepBack',
      'stepBack',
      'stepOut',
      'stepOut',
      'reverseContinue',
      'reverseContinue',
    ]) {
      seen.push(await move(request));
    }
    // prettier-ignore
    assert.deepEqual(seen, [
      'startElement name', 'endElement item', 'endElement name', 'characters "one"', 'endElement name', 'endElement item',
      'startElement item id="1"', 'startDocument',
    ]);
  });

  it('shows arguments, attributes, namespaces and the locator, and logs events', async () => {
    const { client, output } = await launch(onLine({ line: 3 }));
    const shown = {};
    for (const scope of (await client.scopesRequest({ frameId: 0 })).body.scopes) {
      const { variables } = (await client.variablesRequest(scope)).body;
      shown[scope.name] = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
    }
    const { Arguments, Attributes, Namespaces, Locator } = shown;
    assert.deepEqual(
      [Arguments.qName, Attributes.id, Namespaces.p, Locator.lineNumber, Locator.columnNumber],
      ['"item"', '"2"', '"urn:p"', '3', '16'],
    );
    assert.match(output, /startDocument\n[^]*characters "one"\n[^]*item id="2"\n$/);
  });

  it('evaluates in the chosen frame', async () => {
    const { client, stack } = await launch(
      onName({ name: 'c' }),
      '<a xml:id="x" id="1">one<b id="2">two<c id="3">three</c></b></a>',
    );
    const results = [];
    for (const frameId of [undefined, ...(await stack()).map(({ id }) => id)]) {
      for (const expression of ['@id', 'text'])
        results.push(
          JSON.parse((await client.evaluateRequest({ expression, frameId })).body.result),
        );
    }
    assert.equal(results.join(' '), '3 three 3 three 2 two 1 one');
  });

  it('runs to the end without debugging, past breakpoints and errors', async () => {
    const client = connect('<a>& <b/></a>');
    let output = '';
    client.on('output', ({ body }) => (output += body.output));
    await client.initializeRequest();
    await client.launchRequest({ noDebug: true, stopOnEntry: true });
    await onName({ name: 'b' })(client);
    await client.setExceptionBreakpointsRequest({ filters: ['errors'] });
    const ending = new Promise((resolve) =>
      client.on('stopped', resolve).on('terminated', resolve),
    );
    await client.configurationDoneRequest();
    assert.equal((await ending).event, 'terminated');
    assert.match(output, /fatalError[^]*startElement b[^]*endDocument/);
  });

  it("goes by the editor's lines where XML 1.1 has more", async () => {
    const document = '<?xml version="1.1"?>\n<a>\x85\u2028<b>\n<c/>\x85<d/>\n<e/></b></a>';
    const places = async (breakpoint) =>
      (await (await launch(onLine(breakpoint), document)).stack()).map(
        ({ name, line, column }) => `${line}:${column} ${name}`,
      );
    assert.deepEqual(await places({ line: 4 }), ['4:1 startElement e', '2:6 <b>', '2:1 <a>']);
    assert.equal((await places({ line: 3, column: 6 }))[0], '3:6 startElement d');
  });

  it('can be paused', async () => {
    const session = await launch(undefined, `<a>${'<b/>'.repeat(300_000)}</a>`);
    await session.client.continueRequest(thread);
    assert.match(await session.move('pause'), /Element b/);
    assert.equal(session.reason, 'pause');
  });
});
