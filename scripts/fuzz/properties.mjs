// What must hold for any bytes. Each check throws if it does not.
import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { safeFixes } from '../../src/diagnose/fixes/fix-all.ts';
import { withEdits } from '../../src/diagnose/fixes/fix.ts';
import { bytesInMemory } from '../../src/io/bytes.ts';
import { GZIP_LIMITS, GzipError, unzipped } from '../../src/io/gzip.ts';
import { inflate } from '../../src/io/node/inflate.ts';
import { textBetween } from '../../src/io/source.ts';
import { spliced } from '../../src/io/splice.ts';
import { chunked } from '../../test/support/documents.ts';
import { assertBalanced, problemsOf, recordingReader, sourceOf } from '../../test/support/parse.ts';

const inChunks = (bytes, turn) => ({
  [Symbol.asyncIterator]: () => chunked(bytes, [1 + (turn % 197), 1 + (turn % 7)]),
});
export const errorIn = (problems) => problems.find(({ severity }) => severity === 'error');

/** The events are balanced, and do not depend on how they are read. Returns the first error. */
export async function parsesAlike(input, turn, options = {}) {
  const [whole, pieces] = [recordingReader(), recordingReader()];
  whole.reader.parse(input, options);
  assertBalanced(whole.calls);
  await pieces.reader.parse(inChunks(input, turn), options);
  assert.deepEqual(pieces.calls, whole.calls, 'The events depend on the chunks.');

  const problems = await problemsOf(input, { ...options, pageSize: [5, 40, 4000][turn % 3] });
  const reported = whole.calls.filter(({ name }) => name === 'fatalError' || name === 'warning');
  assert.deepEqual(
    problems.map(({ message }) => message),
    reported.slice(0, 1000).map(({ args }) => args[0]),
    'The check pass and the callbacks give different problems.',
  );
  return errorIn(problems);
}

/** The same holds for two documents in a row, and a well-formed one may follow itself. */
export async function readsAsFragment(input, other, turn, isWellFormed) {
  await parsesAlike(Buffer.concat([input, other]), turn, { fragment: true });
  if (!isWellFormed) return;
  const error = errorIn(await problemsOf(Buffer.concat([input, input]), { fragment: true }));
  assert.equal(error?.message, undefined, 'A document is refused after itself.');
}

/** Zipped, it comes back. Damaged or cut off after its signature, it comes back or is refused. */
export async function survivesGzip(input, turn, random) {
  const unzip = (bytes) => buffer(unzipped(inChunks(bytes, turn), inflate, GZIP_LIMITS));
  const zipped = gzipSync(input);
  assert.ok(input.equals(await unzip(zipped)), 'Unzipping changes the bytes.');
  const at = 2 + random(zipped.length - 2);
  zipped[at] ^= 1 << random(8);
  const result = await unzip(turn % 2 ? zipped : zipped.subarray(0, at)).catch((error) => error);
  assert.ok(result instanceof GzipError || input.equals(result), 'Damaged gzip gives other bytes.');
}

/** Fixes come in order and only for errors, and change the bytes as they do the text. Returns their number. */
export async function fixesInPlace(input, isWellFormed) {
  const source = sourceOf(input);
  const edits = [];
  for await (const fix of safeFixes(source, {})) edits.push(...fix.edits);
  assert.ok(!isWellFormed || edits.length === 0, 'A well-formed document gets a fix.');
  assert.ok(
    edits.every(({ from }, i) => i === 0 || edits[i - 1].to <= from),
    'Fixes overlap.',
  );
  const { decoding } = source;
  const mended = await buffer(spliced(bytesInMemory(input), decoding, edits));
  assert.equal(
    decoding.codec.decode(mended.subarray(decoding.markLength)),
    withEdits(await textBetween(source, 0, Infinity), edits),
    'The mended bytes are not the mended text.',
  );
  return edits.length;
}
