import { DOCUMENT } from '../../parser/engine';
import { ORIGIN } from '../../parser/text';
import { isDeclaration, type Arguments, type TraceEvent } from '../event';

type Translation = (event: TraceEvent) => [event: string, args: Arguments] | undefined;

const same =
  (name: string): Translation =>
  ({ args }) => [name, args];

const tagArguments = ({ element: { uri, name } }: TraceEvent): Arguments => ({
  uri,
  localName: name.localName,
  qName: name.qName,
});

/** The SAX2 callback for each event of `sax` that has one. */
const TRANSLATIONS: Partial<Record<string, Translation>> = {
  opentag: (event) => ['startElement', tagArguments(event)],
  closetag: (event) => ['endElement', tagArguments(event)],
  text: ({ args, depth }) => (depth > 0 ? ['characters', args] : undefined),
  cdata: same('characters'),
  opencdata: same('startCDATA'),
  closecdata: same('endCDATA'),
  comment: same('comment'),
  opennamespace: same('startPrefixMapping'),
  closenamespace: ({ args }) => ['endPrefixMapping', { prefix: args.prefix }],
  processinginstruction: ({ args }) =>
    args.name === 'xml'
      ? undefined
      : ['processingInstruction', { target: args.name, data: args.body }],
  error: same('fatalError'),
  end: same('endDocument'),
};

/** The events of `sax` under the names of SAX2, so that the two engines can stand in for each other. */
export async function* asSax2(batches: AsyncIterable<TraceEvent[]>): AsyncGenerator<TraceEvent[]> {
  yield [
    {
      event: 'startDocument',
      kind: 'document',
      depth: 0,
      args: {},
      element: DOCUMENT,
      start: ORIGIN,
      end: ORIGIN,
    },
  ];
  for await (const batch of batches) yield batch.flatMap(translate);
}

function translate(original: TraceEvent): TraceEvent[] {
  if (original.event === 'doctype') return doctype(original);
  const [event, args] = TRANSLATIONS[original.event]?.(original) ?? [];
  if (!event || !args) return [];
  const attributes = original.attributes?.map((each) =>
    isDeclaration(each) ? { ...each, uri: '', localName: '' } : each,
  );
  return [{ ...original, event, args, attributes }];
}

/** `sax` gives the DOCTYPE as one string, and reads nothing in it. */
function doctype(original: TraceEvent): TraceEvent[] {
  const head = (original.args.text ?? '').split('[', 1)[0];
  const ids = Array.from(head.matchAll(/"([^"]*)"|'([^']*)'/g), ([literal]) =>
    literal.slice(1, -1),
  );
  const args = {
    name: head.trim().split(/\s/, 1)[0],
    publicId: ids.at(-2) ?? null,
    systemId: ids.at(-1) ?? null,
  };
  return [
    { ...original, event: 'startDTD', args },
    { ...original, event: 'endDTD', args: {}, start: original.end },
  ];
}
