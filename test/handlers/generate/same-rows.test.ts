import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeHandlerCases } from '../../../scripts/lib/handler-cases.mjs';
import { assertSameRecords, compileTypeScript } from '../../../scripts/lib/handlers.mjs';
import { run } from '../../../scripts/lib/programs.mjs';
import { generateHandler } from '../../../src/handlers/generate';
import { Pace } from '../../../src/io/pace';
import { tableOf } from '../../../src/shape/records/table';
import { readStructure } from '../../../src/shape/structure/structure';
import { sourceOf } from '../../support/parse';

/** `npm run test:java` holds the Java handlers to the same cases. */
describe('the TypeScript handler', () => {
  let folder, written, cases, programs;
  before(() => {
    mkdirSync('.cache', { recursive: true });
    folder = mkdtempSync(join('.cache', 'handlers-'));
    written = writeHandlerCases(folder);
    cases = [{ file: written.plain, flags: [] }, ...written.cases.filter(({ only }) => !only)];
    const flags = new Map(cases.map(({ file, flags }) => [file, flags]));
    programs = compileTypeScript([...flags.keys()], folder, (file) => flags.get(file));
  });
  after(() => rmSync(folder, { recursive: true }));

  function on(sax, program) {
    const copy = program.replace(/js$/, `${sax}.js`);
    writeFileSync(
      copy,
      readFileSync(program, 'utf8').replace('require("sax")', `require("${sax}")`),
    );
    return copy;
  }

  function assertStops(program, file, reason) {
    const { status, stderr } = run(process.execPath, [program, file]);
    assert.match(stderr, reason);
    assert.equal(status, 1);
  }

  for (const sax of ['sax', 'sax-1']) {
    it(`on ${sax} gives the rows of records, whatever the bytes`, () => {
      for (const file of written.plainKind)
        assert.equal(assertSameRecords(file, process.execPath, [on(sax, programs[0])]), 2);
    });

    it(`on ${sax} has nested lists, and what the DTD and the flags add`, () => {
      for (const [i, { file, flags }] of cases.entries())
        assert.equal(assertSameRecords(file, process.execPath, [on(sax, programs[i])], flags), 2);
    });

    it(`on ${sax} stops at what it cannot read`, () => {
      for (const { file, typescript } of written.unreadable)
        assertStops(on(sax, programs[0]), file, typescript);
    });
  }

  it('reads a line break in an attribute, or asks for the sax that does', () => {
    const file = join(folder, 'wrapped.xml');
    writeFileSync(file, '<l><p a="one\n\ttwo&#10;"><t>x</t></p><p/></l>');
    assert.equal(assertSameRecords(file, process.execPath, [programs[0]]), 2);
    assertStops(on('sax-1', programs[0]), file, /Install version 2/);
  });
});

describe('a handler is refused', () => {
  const REFUSALS = [
    ['java-sax', '<!DOCTYPE a SYSTEM "a.dtd"><a k="&uuml;"/>', /&uuml; needs a DTD.*--external/],
    ['typescript', '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "urn:a">]><a/>', /only in the DTD/],
    ['typescript', '<!DOCTYPE a [<!ENTITY e "1\n2">]><a k="&e;"/>', /&e; puts a line break/],
    ['java-pull', '<a k="1\t2"/>', /k holds a tab/],
  ];
  const generate = async (target, document) => {
    const structure = await readStructure(sourceOf(document), {}, new Pace());
    return generateHandler(target, structure, tableOf(structure));
  };
  for (const [target, document, reason] of REFUSALS)
    it(`in ${target} for ${JSON.stringify(document)}`, () =>
      assert.rejects(generate(target, document), reason));

  it('not for what only looks like those', async () => {
    const document = '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "urn:a">]><a xmlns="urn:a"\tk="&#9;"/>';
    assert.match(await generate('java-pull', document), /class Handler/);
  });
});
