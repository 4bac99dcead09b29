import { withEdits } from '../../src/diagnose/fixes/fix';
import { fixAllIn } from '../../src/diagnose/fixes/fix-all';
import { Fixes } from '../../src/diagnose/fixes/fixes';
import { judge } from '../../src/diagnose/fixes/gate';
import { Habits } from '../../src/diagnose/fixes/habits';
import { Surroundings } from '../../src/diagnose/fixes/scene';
import { Pace } from '../../src/io/pace';
import { problemsOf, sourceOf } from './parse';

/** A document with these lines, indented, in its root. */
export const file = (...lines) => `<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>\n`;

export const safelyFixed = async (text) =>
  withEdits(text, (await fixAllIn(sourceOf(text), {})).edits);

/** The document that each quick fix of the first problem gives. */
export async function offersFor(text) {
  const fixes = await new Fixes(sourceOf(text)).for((await problemsOf(text))[0]);
  return fixes.map(({ edits }) => withEdits(text, edits));
}

/** `{old|new}` marks the edit. */
export async function verdictOn(marked: string) {
  const [before, old, put, after] = marked.split(/[{|}]/);
  const source = sourceOf(before + old + after);
  const [from, to] = [before.length, before.length + old.length];
  const scene = {
    ...(await new Surroundings(source).of(from, to)),
    problem: (await problemsOf(before + old + after))[0],
    from,
    to,
    written: old,
    prolog: '',
    entities: [],
    habits: () => Habits.of(source, new Pace()),
  };
  return judge(scene, { edits: [{ from, to, text: put }] });
}
