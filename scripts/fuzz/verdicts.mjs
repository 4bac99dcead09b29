// Compares verdicts with xmllint's.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../lib/programs.mjs';

const FOLDER = join('.cache', 'fuzz', 'batch');

/** Where libxml2 departs from the specs. docs/conformance.md gives the rule for each. */
const DEPARTURES = {
  'accepts the version "1."': ({ ours }) => ours?.message.startsWith('Found "1." in the XML'),
  'accepts <!DOCTYPEname': ({ ours, text }) =>
    ours?.code === 'malformed-dtd' && text.slice(0, ours.start.offset).endsWith('<!DOCTYPE'),
  'accepts a subset after the DOCTYPE': ({ ours, text }) =>
    ours?.code === 'text-outside-root' && /<!DOCTYPE[^[>]*>\[/.test(text),
  'accepts standalone without a space': ({ ours }) =>
    /^Found "standalone" .* a space/.test(ours?.message),
  'accepts a NUL after the root': ({ ours }) =>
    /^Found U\+0000 .* after the root/.test(ours?.message),
  'accepts an empty namespace from a default': ({ ours, text }) =>
    ours?.code === 'bad-namespace-declaration' && /<!ATTLIST.* xmlns:.* ""/.test(text),
  'accepts "]]>" from an entity that an attribute used': ({ ours }) =>
    ours?.code === 'cdata-end-in-text' && ours.message.startsWith('In the entity'),
  'refuses a system id that is no plain URI': ({ theirs }) =>
    /^(Invalid URI|Fragment not allowed)/.test(theirs),
  'refuses an undeclared entity after a parameter entity': ({ theirs, text }) =>
    /^(Entity '.*' not defined|PEReference: .* not found)/.test(theirs) &&
    /<!DOCTYPE[^]*%[^\s;]+;[^]*\]\s*>/.test(text) &&
    !/^<\?xml[^>]*standalone\s*=\s*.yes/.test(text),
  'refuses an unparsed entity in an unused entity': ({ theirs, text }) =>
    theirs?.startsWith('Entity reference to unparsed entity') && /<!ENTITY[^\n]*&chart;/.test(text),
};

/** The same for validity. */
const VALIDITY_DEPARTURES = {
  'refuses a content model that is not deterministic': ({ theirs }) =>
    /not determinist/.test(theirs),
  ...DEPARTURES,
};

/** For each input, the message of the first error of these kinds, or undefined where there is none. */
function xmllintVerdicts(inputs, kinds, flags = []) {
  mkdirSync(FOLDER, { recursive: true });
  const names = inputs.map((_, i) => `${i}.xml`);
  names.forEach((name, i) => writeFileSync(join(FOLDER, name), inputs[i]));
  const { stderr } = run('xmllint', ['--noout', '--nonet', ...flags, ...names], { cwd: FOLDER });
  const verdicts = [];
  const errors = new RegExp(
    `^(\\d+)\\.xml:\\d+: (?:element [^ ]+ )?(?:${kinds}) error : (.*)$`,
    'gm',
  );
  for (const [, i, message] of stderr.matchAll(errors)) {
    // No namespace constraint says that a namespace name must be a URI.
    if (!/^xmlns[^ ]*: '/.test(message)) verdicts[i] ??= message;
  }
  return verdicts;
}

/** The cases whose verdicts differ, each with its `departure` if that is a known one. */
function differing(cases, departures, kinds, flags) {
  const verdicts = xmllintVerdicts(
    cases.map(({ input }) => input),
    kinds,
    flags,
  );
  return cases.flatMap(({ input, ours }, i) => {
    const theirs = verdicts[i];
    if (!ours === !theirs) return [];
    const facts = { text: input.toString(), ours, theirs };
    const departure = Object.keys(departures).find((name) => departures[name](facts));
    const reason = ours ? `Only we say: ${ours.message}` : `Only xmllint says: ${theirs}`;
    return { input, departure, reason };
  });
}

export const disagreements = (cases) => differing(cases, DEPARTURES, 'parser|namespace');

/** xmllint would look for the files that a damaged document names, so those with one are left out. */
export function disagreementsOnValidity(cases) {
  const validated = cases
    .filter(
      ({ isValidated, input }) => isValidated && !/SYSTEM\s+"(?!chart.png" NDATA)/.test(input),
    )
    .map(({ input, invalid }) => ({ input, ours: invalid }));
  return differing(validated, VALIDITY_DEPARTURES, 'parser|namespace|validity', [
    '--valid',
    '--noent',
  ]);
}
