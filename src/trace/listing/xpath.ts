import type { Pace } from '../../io/pace';
import { XML_NAMESPACE, isSameElement, lineage, type OpenElement } from '../../parser/engine';
import { shorten } from '../../parser/text';
import { isText, type TraceAttribute, type TraceEvent } from '../event';
import { pageAt, type Trace } from '../trace';

const MOST_STEPS = 32;
const LONGEST_STEP = 200;

/** The names from the root down, as in `/catalog/cd/title`. It is for reading; `xpathOf` selects. */
export function pathOf(element: OpenElement, attribute?: TraceAttribute): string {
  const steps = lineage(element).map(({ name }) => shorten(name.qName, LONGEST_STEP));
  if (attribute) steps.push(`@${shorten(attribute.qName, LONGEST_STEP)}`);
  if (steps.length > MOST_STEPS) steps.splice(1, steps.length - MOST_STEPS, '…');
  return `/${steps.join('/')}`;
}

function literal(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

/** A name test without a prefix, because the tool where it is pasted has no prefixes bound. */
function nameTest(uri: string, localName: string, qName: string): string {
  if (uri === '' || uri === XML_NAMESPACE) return qName;
  return `*[local-name()=${literal(localName)} and namespace-uri()=${literal(uri)}]`;
}

const elementTest = ({ uri, name }: OpenElement): string =>
  nameTest(uri, name.localName, name.qName);

function leafTest(event: TraceEvent): string | undefined {
  if (isText(event)) return event.element.depth > 0 ? 'text()' : undefined;
  return { comment: 'comment()', instruction: 'processing-instruction()' }[event.kind as string];
}

/**
 * An XPath 1.0 expression that selects just the node of `target`, or its `attribute`. Siblings are
 * counted by reading the pages before it, except those that lie wholly inside other elements.
 */
export async function xpathOf(
  trace: Trace,
  target: TraceEvent,
  pace: Pace,
  attribute?: TraceAttribute,
): Promise<string> {
  const chain = lineage(target.element);
  const leaf = target.tag ? undefined : leafTest(target);
  const tests = [...chain.map(elementTest), ...(leaf ? [leaf] : [])];
  const positions = tests.map(() => 0);
  /** How many steps have been found. Nodes are counted among the children of the last of them. */
  let found = 0;
  let inText = false;
  let inDtd = false;

  const last = Math.min(pageAt(trace, target.end.offset), trace.pages.length - 1);
  for (let page = 0; page <= last && found < tests.length; page++) {
    if (trace.pages[page].lowestDepth > found) continue;
    for (const event of await trace.events(page)) {
      if (event.kind === 'dtd') inDtd = event.event !== 'endDTD';
      if (found === tests.length || inDtd) continue;
      const opens = event.tag === 'open';
      const test = opens ? elementTest(event.element) : event.tag ? '' : leafTest(event);
      if (test === undefined) continue;
      const continues = inText && test === 'text()';
      inText = test === 'text()';
      if (event.element.depth !== found + (opens ? 1 : 0) || test !== tests[found]) continue;
      if (!continues) positions[found]++;
      if (
        opens ? isSameElement(event.element, chain[found]) : event.end.offset > target.start.offset
      )
        found++;
    }
    await pace.breathe();
  }

  // A comment in the DTD is no node.
  const steps = tests
    .slice(0, found)
    .map((test, i) =>
      i === 0 && chain.length > 0 && positions[0] === 1 ? test : `${test}[${positions[i]}]`,
    );
  if (attribute) steps.push(`@${nameTest(attribute.uri, attribute.localName, attribute.qName)}`);
  return `/${steps.join('/')}`;
}
