import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TagsAround } from '../../../src/diagnose/fixes/tags-around';
import { anyDocument, check } from '../../support/documents';

const seenFrom = (tags, place) => [
  tags.openAt(place),
  tags.parentAt(place),
  tags.closersAfter(place, 2),
];

describe('the tags around a place', () => {
  it('are the open elements, and the end tags that close them', () => {
    const text = '<a><b/><c><d></d>|<e></e></c><f/></a>';
    assert.deepEqual(seenFrom(new TagsAround(text), text.indexOf('|')), [
      ['a', 'c'],
      { kind: 'start', name: 'c', start: 7 },
      ['c', 'a'],
    ]);
  });

  it('do not depend on the places that were asked for before', () =>
    check(
      fc.property(
        fc.array(anyDocument, { minLength: 3, maxLength: 6 }),
        fc.array(fc.nat(), { minLength: 8 }),
        (documents, places) => {
          const text = documents.join('');
          const shared = new TagsAround(text);
          for (const place of places.map((each) => each % text.length))
            assert.deepEqual(seenFrom(shared, place), seenFrom(new TagsAround(text), place));
        },
      ),
    ));
});
