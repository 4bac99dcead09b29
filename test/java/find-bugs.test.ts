import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import {
  FIXTURES,
  LIBRARY,
  assertFinding,
  assertSound,
  reportOn,
  reportOnGenerated,
} from '../support/findings';

const KXML2 = [process.env.KXML2_JAR ?? '/usr/share/java/kxml2.jar'];
const TITLE = '4:12 A Map of Low Tides';

const BUGS = {
  'LastPiece.java': [
    TITLE,
    /`value` is "Tides" but should be "A Map of Low Tides"/,
    /only the last piece/,
  ],
  'FirstPiece.java': [
    TITLE,
    /Title: A Map of Low" but should print .*Title: A Map of Low Tides"/,
    /only the first piece/,
  ],
  'TrimmedPieces.java': [
    TITLE,
    /`text` is "A Map of LowTides" but should be "A Map of Low Tides"/,
    /trims each piece/,
  ],
  'NumberFromPiece.java': [
    '6:12 312',
    /`book.pages` is 12 but should be 312/,
    /parses a number from one piece/,
  ],
  'EntryForEachPiece.java': [
    TITLE,
    /`titles\[0\]` is "A Map of Low" but should be/,
    /an entry for each piece/,
  ],
  'WholeArray.java': [
    TITLE,
    /should (be|print) "A Map of Low Tides"/,
    /only `length` characters from `start`/,
  ],
  'AttributeByIndex.java': [
    '3:9 id="b1"',
    /`languages\["b1"\]` is missing but should be "en"/,
    /by its index/,
  ],
  'FixedPrefix.java': [
    '5:5 <dc:creator>',
    /`creators\[0\]` is missing but should be "Harbour Press"/,
    /the prefix `dc`/,
  ],
  'PullByIndex.java': [
    '3:9 id="b1"',
    /prints "id=en lang=north" but should print "id=b1 lang=en"/,
    /by its index/,
  ],
};

const sources = (folder) =>
  readdirSync(`${FIXTURES}/${folder}`).filter((name) => name.endsWith('.java'));
const classPathOf = (name) => (/pull/i.test(name) ? KXML2 : undefined);
const test = (folder, name) =>
  reportOn(`${FIXTURES}/${folder}/${name}`, LIBRARY, classPathOf(name));

describe('testing Java code', () => {
  it('tells the failure that the sample has on the document as it is', async () => {
    const document = 'samples/catalog.xml';
    const expected = [
      '5:12 Salt &amp; Smoke',
      /^`title` is " Smoke" but should be "Salt & Smoke"$/,
      /^The handler keeps only the last piece of text; gather the pieces until the end tag\.$/,
    ];
    assertFinding(await reportOn('samples/TitleHandler.java', document), expected, document);
  });

  for (const name of sources('buggy'))
    it(`finds and places the bug in ${name}`, async () => {
      assertFinding(await test('buggy', name), BUGS[name]);
    });

  for (const name of sources('sound'))
    it(`does not accuse ${name}`, async () => assertSound(await test('sound', name)));

  for (const target of ['java-sax', 'java-pull'])
    it(`does not accuse the generated ${target} handler`, async () => {
      const report = await reportOnGenerated(target, 'Handler.java', classPathOf(target));
      assertSound(report);
      assert.match(report.run.stdout, /Verlag am Ufer/);
    });
});
