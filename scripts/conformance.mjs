// Runs the W3C XML Conformance Test Suite against the built library.
// Usage: npm run conformance -- DIR, where DIR or DIR/xmlconf holds index.json.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CanonicalHandler, SAXParseException, XMLReader } from '../dist/library.js';

const FEATURES = 'http://xml.org/sax/features';

const given = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '');
const suite = [given, join(given, 'xmlconf')].find((dir) => existsSync(join(dir, 'index.json')));
if (!suite) {
  console.error(`No index.json in ${given}. Usage: npm run conformance -- DIR`);
  process.exit(2);
}

function parse({ file, namespaces }, { continues = false, validates = false } = {}) {
  const result = { output: '', error: undefined, invalid: undefined };
  const reader = new XMLReader().setHandler(
    new CanonicalHandler((text) => (result.output += text)),
  );
  reader.setFeature(`${FEATURES}/namespaces`, namespaces);
  reader.setFeature(`${FEATURES}/namespace-prefixes`, true);
  reader.setFeature(`${FEATURES}/external-general-entities`, true);
  reader.setFeature(`${FEATURES}/external-parameter-entities`, true);
  reader.setFeature('http://apache.org/xml/features/continue-after-fatal-error', continues);
  reader.setFeature(`${FEATURES}/validation`, validates);
  reader.setErrorHandler({
    error: (error) => (result.invalid ??= error),
    fatalError: (error) => (result.error ??= error),
  });
  reader.setEntityResolver({
    resolveEntity(_publicId, systemId, baseURI) {
      const path = resolve(dirname(baseURI), systemId);
      return existsSync(path) ? { content: readFileSync(path), systemId: path } : null;
    },
  });
  try {
    reader.parse(readFileSync(join(suite, file)), { systemId: join(suite, file) });
  } catch (error) {
    if (!(error instanceof SAXParseException)) throw error;
  }
  return result;
}

const tally = Object.fromEntries(
  ['verdicts', 'outputs', 'validity'].map((kind) => [kind, { passed: 0, failed: 0 }]),
);
function check(kind, passed, explanation) {
  tally[kind][passed ? 'passed' : 'failed']++;
  if (!passed) console.log(explanation);
}

for (const test of JSON.parse(readFileSync(join(suite, 'index.json'), 'utf8'))) {
  const { output, error } = parse(test);
  const validated = parse(test, { validates: true });
  const right = [error, parse(test, { continues: true }).error, validated.error].every(
    (each) => !!each === (test.type === 'not-wf'),
  );
  check(
    'verdicts',
    right,
    `${test.id} (${test.file}) is ${test.type}: ${error?.message ?? 'accepted'}`,
  );
  if (test.type !== 'not-wf') {
    const { invalid } = validated;
    // Giving up is no verdict.
    const verdict = /^(grammar-not-read|not-validated)$/.test(invalid?.code)
      ? 'unknown'
      : 'invalid';
    check(
      'validity',
      test.type === (invalid ? verdict : 'valid'),
      `${test.id} (${test.file}) is ${test.type}: ${invalid?.message ?? 'found valid'}`,
    );
  }
  if (!test.output) continue;
  const expected = readFileSync(join(suite, test.output), 'utf8');
  check('outputs', output === expected, `${test.id}\n  expected ${expected}\n  got      ${output}`);
}

for (const [kind, { passed, failed }] of Object.entries(tally)) {
  console.log(`${kind}: ${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
}
