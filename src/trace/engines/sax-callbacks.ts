import type { ContentHandler } from '../../parser';
import { AttributeList, DOCUMENT, NameTable, ScannedAttributes } from '../../parser/engine';
import { ORIGIN, type Range } from '../../parser/text';
import { isText, type TraceEvent } from '../event';

/** Gives the elements and text among `sax`'s events to a SAX2 handler. It yields as `Scan` does. */
export async function* saxCallbacks(
  batches: AsyncIterable<TraceEvent[]>,
  handler: ContentHandler,
): AsyncGenerator<number> {
  let range: Range = { start: ORIGIN, end: ORIGIN };
  const names = new NameTable();
  const list = new AttributeList();
  const attributes = new ScannedAttributes(
    {
      attributes: list,
      namespaces: true,
      attributeValue: ({ value }) => value ?? '',
      range: () => range,
    },
    false,
  );
  handler.setDocumentLocator?.({
    getRange: () => range,
    getLineNumber: () => range.end.line,
    getColumnNumber: () => range.end.column,
    getSystemId: () => null,
    getPublicId: () => null,
    getXMLVersion: () => '1.0',
  });
  handler.startDocument?.();

  let open = DOCUMENT;
  for await (const events of batches) {
    for (const event of events) {
      const { uri, name, parent } = event.element;
      range = { start: event.start, end: event.end };
      if (event.tag === 'open') {
        list.clear();
        for (const each of event.attributes ?? [])
          list.add(names.get(each.qName), 0, 0, 0, each.value).uri = each.uri;
        handler.startElement?.(uri, name.localName, name.qName, attributes.update());
        open = event.element;
      } else if (event.tag === 'close') {
        handler.endElement?.(uri, name.localName, name.qName);
        open = parent;
      } else if (isText(event)) handler.characters?.(event.args.text ?? '');
    }
    yield range.end.offset;
  }
  // `sax` leaves elements open at the end of a broken document.
  range = { start: range.end, end: range.end };
  for (; open.depth > 0; open = open.parent)
    handler.endElement?.(open.uri, open.name.localName, open.name.qName);
  handler.endDocument?.();
}
