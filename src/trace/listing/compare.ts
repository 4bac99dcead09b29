import type { Pace } from '../../io/pace';
import { isDeclaration, isError, isText, type TraceEvent } from '../event';
import { indexAt, pageAt, type Trace } from '../trace';
import { literal } from '../views/format';
import type { Marker } from './pitfalls';
import { streamingPitfall } from './sax-buffers';

export interface EngineComparison {
  /** Says why each of some `sax` events is not what a conforming parser gives. */
  readonly mark: Marker;
  readonly summary: string;
}

/** A tag, with what came since the tag before it. */
interface Stretch {
  readonly tag: TraceEvent;
  readonly text: string;
  readonly texts: readonly TraceEvent[];
}

const brief = (text: string): string => literal(text, 60);

/** A conforming parser need not report events after its first error, hence `stopsAtError`. */
async function* stretches(
  trace: Trace,
  pace: Pace,
  stopsAtError: boolean,
): AsyncGenerator<Stretch[], void, void> {
  let texts: TraceEvent[] = [];
  for (let page = 0; page < trace.pages.length; page++) {
    const found: Stretch[] = [];
    for (const event of await trace.events(page)) {
      if (stopsAtError && isError(event)) return yield found;
      if (isText(event) && event.element.depth > 0) texts.push(event);
      if (!event.tag) continue;
      found.push({ tag: event, texts, text: texts.map(({ args }) => args.text).join('') });
      texts = [];
    }
    yield found;
    await pace.breathe();
  }
}

/** Marks where `sax` gives other content or another verdict. Both traces must be done. */
export async function compareWithConforming(
  sax: Trace,
  conforming: Trace,
  pace: Pace,
): Promise<EngineComparison> {
  const differences = new Map<TraceEvent, string[]>();
  const mark = (event: TraceEvent, reason: string) =>
    differences.set(event, [...(differences.get(event) ?? []), reason]);

  // Tags are paired by where they end. One that only the conforming parser has came from an entity.
  const ours = stretches(conforming, pace, true);
  let queue: Stretch[] = [];
  let next = 0;
  const peek = async (): Promise<Stretch | undefined> => {
    while (next === queue.length) {
      const batch = await ours.next();
      if (batch.done) return undefined;
      [queue, next] = [batch.value, 0];
    }
    return queue[next];
  };
  for await (const batch of stretches(sax, pace, false)) {
    for (const theirs of batch) {
      let right = await peek();
      let extra: Stretch | undefined;
      for (; right && right.tag.end.offset < theirs.tag.end.offset; next++, right = await peek())
        extra ??= right;
      if (right?.tag.end.offset !== theirs.tag.end.offset) continue;
      next++;
      const textEvent = theirs.texts.at(-1) ?? theirs.tag;
      if (extra)
        mark(
          textEvent,
          `A conforming parser gives the element <${extra.tag.element.name.qName}> here, from an entity.`,
        );
      else if (right.text !== theirs.text)
        mark(textEvent, `A conforming parser gives the text ${brief(right.text)} here.`);
      for (const reason of tagDifferences(theirs.tag, right.tag)) mark(theirs.tag, reason);
    }
  }

  for (const page of sax.pages.keys()) {
    for (const event of await sax.events(page)) {
      const reason = streamingPitfall(event);
      if (reason) mark(event, reason);
    }
    await pace.breathe();
  }

  const verdict = await compareVerdicts(sax, conforming, mark);
  return {
    summary: `${verdict} ${describeCount(differences.size)}`,
    mark: (events) =>
      new Map(
        events.flatMap((event, index) => {
          const reasons = differences.get(event);
          return reasons ? [[index, reasons]] : [];
        }),
      ),
  };
}

function describeCount(count: number): string {
  if (count === 0) return 'No event differs.';
  return count === 1 ? 'One marked event differs.' : `${count} marked events differ.`;
}

function* tagDifferences(theirs: TraceEvent, right: TraceEvent): Generator<string, void, void> {
  const { qName } = right.element.name;
  if (theirs.element.name.qName !== qName)
    return yield `A conforming parser gives the name "${qName}".`;
  const given = new Map(theirs.attributes?.map((each) => [each.qName, each.value]));
  for (const attribute of right.attributes ?? []) {
    if (given.get(attribute.qName) === attribute.value) continue;
    const origin = attribute.span || isDeclaration(attribute) ? '' : ', a default from the DTD';
    yield `A conforming parser gives ${attribute.qName}=${brief(attribute.value)}${origin}.`;
  }
}

async function compareVerdicts(
  sax: Trace,
  conforming: Trace,
  mark: (event: TraceEvent, reason: string) => void,
): Promise<string> {
  const fault = (await conforming.problems()).find(({ severity }) => severity === 'error');
  const refused = sax.pages.some(({ errors }) => errors > 0);
  if (fault && refused) return 'Both sax and a conforming parser refuse this document.';
  if (fault) {
    const events = await sax.events(pageAt(sax, fault.start.offset));
    mark(
      events[indexAt(events, fault.start.offset)],
      `A conforming parser stops here: ${fault.message}`,
    );
    return 'sax accepts this document, but a conforming parser refuses it.';
  }
  if (!refused) return 'Both sax and a conforming parser accept this document.';
  for (const page of sax.pages.keys()) {
    for (const event of await sax.events(page))
      if (isError(event)) mark(event, 'A conforming parser accepts this.');
  }
  return 'sax refuses this document, but it is well-formed.';
}
