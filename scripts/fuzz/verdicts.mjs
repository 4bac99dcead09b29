// Compares verdicts with xmllint's.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../lib/programs.mjs';

const FOLDER = join('.cache', 'fuzz', 'batch');

/** Where libxml2 departs from the specs. `ours` is a problem and `theirs` a message; one is missing. */
const DEPARTURES = {};

/** The first error's message for each input, or undefined where it is accepted. */
function xmllintVerdicts(inputs) {
  mkdirSync(FOLDER, { recursive: true });
  const names = inputs.map((_, i) => `${i}.xml`);
  names.forEach((name, i) => writeFileSync(join(FOLDER, name), inputs[i]));
  const { stderr } = run('xmllint', ['--noout', '--nonet', ...names], { cwd: FOLDER });
  const verdicts = [];
  const errors = /^(\d+)\.xml:\d+: (?:parser|namespace) error : (.*)$/gm;
  for (const [, i, message] of stderr.matchAll(errors)) {
    // No namespace constraint says that a namespace name must be a URI.
    if (!/^xmlns[^ ]*: '/.test(message)) verdicts[i] ??= message;
  }
  return verdicts;
}

/** The cases whose verdicts differ, each with its `departure` if that is a known one. */
export function disagreements(cases) {
  const verdicts = xmllintVerdicts(cases.map(({ input }) => input));
  return cases.flatMap(({ input, ours }, i) => {
    const theirs = verdicts[i];
    if (!ours === !theirs) return [];
    const facts = { text: input.toString(), ours, theirs };
    const departure = Object.keys(DEPARTURES).find((name) => DEPARTURES[name](facts));
    return [
      {
        input,
        departure,
        reason: ours ? `Only we say: ${ours.message}` : `Only xmllint says: ${theirs}`,
      },
    ];
  });
}
