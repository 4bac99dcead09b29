import assert from 'node:assert/strict';
import { ByteSource } from '../../src/io/byte-source';
import { bytesInMemory } from '../../src/io/bytes';
import { written } from '../../src/io/csv';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { DefaultHandler, XMLReader } from '../../src/parser';
import { ORIGIN, positionAfter } from '../../src/parser/text';
import { RECORD_FORMATS } from '../../src/shape/records/records';
import { BuiltinTrace } from '../../src/trace/engines/builtin';
import { pass } from '../../src/trace/pass';
import { describeEvent } from '../../src/trace/views/format';
import { SAX2_VIEW } from '../../src/trace/views/view';

export const CONTINUE = 'http://apache.org/xml/features/continue-after-fatal-error';

export const sourceOf = (input) =>
  typeof input === 'string' ? new TextSource(input) : new ByteSource(bytesInMemory(input));

export async function finished(trace) {
  await trace.run(new Pace());
  return trace;
}

export const traceOf = (input, options = {}) =>
  finished(new BuiltinTrace(sourceOf(input), options));

export const problemsOf = async (input, options) => (await traceOf(input, options)).problems();

/** Each problem as `line:column code`. */
export const faultsOf = async (input, options) =>
  (await problemsOf(input, options)).map(
    ({ start, code }) => `${start.line}:${start.column} ${code}`,
  );

export async function eventsOf(input, view = SAX2_VIEW, options = {}) {
  const events = [];
  const onEvents = (batch) => events.push(...batch);
  for await (const _ of pass(sourceOf(input), options, { view, onEvents }));
  return events;
}

/** The events as the text format words them, without those of the document itself. */
export const linesOf = async (input, view, options) =>
  (await eventsOf(input, view, options))
    .filter(({ kind }) => kind !== 'document')
    .map((event) => describeEvent(event));

/** An event as plain data, with all that a user can see of it. */
export const plain = ({ element, ...rest }) =>
  JSON.parse(
    JSON.stringify({
      ...rest,
      in: [element.name.qName, element.uri, element.depth, element.start],
    }),
  );

/** A reader that goes on after errors, and the list in which it notes each callback with its range. */
export function recordingReader() {
  const calls = [];
  let locator;
  const handler = { setDocumentLocator: (given) => (locator = given) };
  for (const name of Object.getOwnPropertyNames(DefaultHandler.prototype)) {
    if (['constructor', 'setDocumentLocator', 'resolveEntity'].includes(name)) continue;
    const keep = (value) =>
      value instanceof Error ? value.message : value?.getLength ? [...value] : value;
    handler[name] = (...args) =>
      calls.push({ name, args: args.map(keep), range: locator.getRange() });
  }
  const reader = new XMLReader().setHandler(handler);
  reader.setFeature(CONTINUE, true);
  return { reader, calls };
}

export function callsOf(input) {
  const { reader, calls } = recordingReader();
  reader.parse(input);
  return calls;
}

export function assertBalanced(calls) {
  const open = [];
  for (const { name, args } of calls) {
    const [, edge, what] = /^(start|end)(Element|CDATA|Entity|DTD|Document)$/.exec(name) ?? [];
    const label = `${what} ${what === 'Element' ? args[2] : what === 'Entity' ? args[0] : ''}`;
    if (edge === 'start') open.push(label);
    if (edge === 'end') assert.equal(open.pop(), label);
  }
  assert.deepEqual(open, []);
  assert.equal(calls.at(-1).name, 'endDocument');
}

/** The next version of a trace or a snapshot of `document`, with `text` from `from` to `to`. */
export function edited(version, document, { from, to, text }) {
  const start = positionAfter(ORIGIN, document.slice(0, from));
  const end = positionAfter(start, document.slice(from, to));
  const newEnd = positionAfter(start, text);
  return version.edited(version.source.replace(from, to, text), { start, end, newEnd });
}

/** A row of records in one of their formats. */
export const recordLine = (format, table, row) =>
  written((write) => RECORD_FORMATS[format].writeLine(table, row, write));
