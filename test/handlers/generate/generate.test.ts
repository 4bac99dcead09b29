import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { assertSameRecords, compileTypeScript } from '../../../scripts/lib/handlers.mjs';
import { generateHandler } from '../../../src/handlers/generate';
import { Identifiers } from '../../../src/handlers/generate/names';
import { Pace } from '../../../src/io/pace';
import { tableOf } from '../../../src/shape/records/table';
import { readStructure } from '../../../src/shape/structure/structure';
import { sourceOf } from '../../support/parse';

/** The Java handlers need a JDK, so `npm run test:java` compiles and runs those. */
describe('a generated handler', () => {
  it('in TypeScript compiles strictly, and gives the same values as records', () => {
    const samples = ['catalog', 'departments', 'android-layout', 'soap-reply'].map(
      (name) => `samples/${name}.xml`,
    );
    const files = [...samples, 'test/fixtures/awkward-names.xml'];
    mkdirSync('.cache', { recursive: true });
    const folder = mkdtempSync(join('.cache', 'handlers-'));
    try {
      for (const [i, program] of compileTypeScript(files, folder).entries()) {
        assert.ok(assertSameRecords(files[i], process.execPath, [program]) > 0);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  for (const target of ['typescript', 'java-sax', 'java-pull']) {
    it(`in ${target} spaces words only if a field has elements in it`, async () => {
      async function handlerFor(content) {
        const document = `<r><p><d>${content}</d><o><k>1</k></o></p><p/></r>`;
        const structure = await readStructure(sourceOf(document), {}, new Pace());
        return generateHandler(target, structure, tableOf(structure, '/r/p'));
      }
      assert.doesNotMatch(await handlerFor('a'), /spaced|markOf|GAP/);
      assert.match(await handlerFor('a<br/>b'), /spaced\(text\)/);
    });
  }

  it('has legal identifiers that differ', () => {
    const names = new Identifiers(true);
    const made = ['class', 'long-name', 'long_name', '名前', '_', 'größe', 'ID'].map((name) =>
      names.of(name, 'field'),
    );
    assert.deepEqual(made, [
      'classValue',
      'longName',
      'longName2',
      'field',
      'field2',
      'groE',
      'id',
    ]);
  });

  it('in Java SAX switches external entities off', async () => {
    const structure = await readStructure(
      sourceOf(readFileSync('samples/catalog.xml')),
      {},
      new Pace(),
    );
    assert.match(
      generateHandler('java-sax', structure, tableOf(structure)),
      /external-general-entities", false/,
    );
  });

  it('is refused where its parser could not expand an entity', async () => {
    const structure = await readStructure(
      sourceOf('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>'),
      {},
      new Pace(),
    );
    assert.throws(
      () => generateHandler('typescript', structure, tableOf(structure)),
      /Generate the Java SAX handler instead/,
    );
  });
});
