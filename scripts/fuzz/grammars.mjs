// DTD validation and catalogs, on files in memory.
import assert from 'node:assert/strict';
import { validate } from '../../src/diagnose/validate/index.ts';
import { catalog, requestAmong } from '../../test/support/grammars.ts';
import { sourceOf } from '../../test/support/parse.ts';
import { errorIn } from './properties.mjs';

/** The first validity error, if there is one. */
export async function validityOf(input, files = {}) {
  const request = { ...requestAmong(sourceOf(input), files), mostForSchema: 0 };
  const problems = [];
  for await (const batch of validate(request)) problems.push(...batch.problems);
  return errorIn(problems);
}

const FILES = {
  'catalog.xml': catalog(`<group xml:base="dtd/" prefer="public">
    <public publicId="-//Log//DTD" uri="log.dtd"/>
    <rewriteSystem systemIdStartString="https://example.org/parts/" rewritePrefix="parts/"/></group>
    <delegatePublic publicIdStartString="-//Other" catalog="catalog.xml"/><nextCatalog catalog="next.xml"/>`),
  'next.xml': catalog('<systemSuffix systemIdSuffix="/port.ent" uri="dtd/port.ent"/>'),
  'dtd/log.dtd': `<!ENTITY % entry SYSTEM "parts/entry.mod">%entry;
    <![%strict;[<!ELEMENT log (entry+)>]]><!ENTITY port SYSTEM "../../port.ent">`,
  'dtd/parts/entry.mod': '<!ENTITY % strict "INCLUDE"><!ELEMENT entry (#PCDATA)>',
  'dtd/port.ent': '<?xml encoding="UTF-8"?>Cork',
};
const HEAD = '<!DOCTYPE log PUBLIC "-//Log//DTD" "https://example.org/log.dtd">';

/** However a catalog or a part of the DTD is damaged, nothing invalid passes. Returns whether a valid document does. */
export async function resolvesThroughCatalogs(damage, random) {
  const name = Object.keys(FILES)[random(Object.keys(FILES).length)];
  const files = { ...FILES, [name]: damage(FILES[name]) };
  const about = `${name}: ${files[name]}`;
  const fault = await validityOf(`${HEAD}<log><entry>&port;</entry></log>`, files);
  const invalid = await validityOf(`${HEAD}<log><entry>&port;</entry><unknown/></log>`, files);
  assert.ok(invalid, `An undeclared element passes with ${about}`);
  return !fault;
}

assert.ok(await resolvesThroughCatalogs(String, () => 0), 'The undamaged files are not valid.');
