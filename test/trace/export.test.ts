import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Pace } from '../../src/io/pace';
import { KINDS } from '../../src/trace/event';
import { exportRows } from '../../src/trace/export';
import { NO_FILTER } from '../../src/trace/listing/filter';
import { Listing } from '../../src/trace/listing/listing';
import { Snapshot } from '../../src/trace/snapshot';
import { EVENT_FORMATS } from '../../src/trace/views/format';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { anyDocument, check } from '../support/documents';
import { sourceOf } from '../support/parse';

describe('an export of events', () => {
  const flags = {
    namespaces: fc.boolean(),
    xmlnsAttributes: fc.boolean(),
    mergeText: fc.boolean(),
  };

  it('holds the rows of the listing, with their numbers', () =>
    check(
      fc.asyncProperty(
        anyDocument,
        fc.record(flags),
        fc.record({
          hidden: fc.subarray([...KINDS], { maxLength: 3 }),
          search: fc.constantFrom('', '', '', 'item'),
        }),
        fc.constantFrom('text', 'jsonl', 'csv'),
        async (document, chosen, filter, format) => {
          const view = { ...SAX2_VIEW, ...chosen };
          const snapshot = new Snapshot(sourceOf(document), 'builtin', {});
          const trace = await snapshot.finish(snapshot.trace(view));
          const listing = new Listing(trace, view, { filter: { ...NO_FILTER, ...filter } });
          await listing.extend(new Pace());

          let exported = '';
          for await (const [chunk] of exportRows(listing, snapshot, format, new Pace()))
            exported += typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
          const { header, line } = EVENT_FORMATS[format];
          const rows = await listing.slice(0, Infinity);
          assert.equal(
            exported,
            header + rows.map(({ event, number }) => line(event, number)).join(''),
          );
        },
      ),
      400,
    ));
});
