/** Recognises a correct handler's buffers. They depend on how text is cut, but are not results. */
import { isBlank } from '../../parser/markup';
import { generalPath, textOf, type Result } from './result';

/** The strings of a list, joined. Nothing, if it holds anything else. */
function joined({ fields }: Result, list: string): string | undefined {
  let text = '';
  for (let i = 0, item; (item = fields.get(`${list}[${i}]`)) !== undefined; i++) {
    if (typeof item !== 'string') return undefined;
    text += item;
  }
  return text;
}

function isEverEmptied({ steps }: Result, list: string): boolean {
  return [...steps.values()].some(({ changes }) =>
    changes.some(({ field, after }) => field === `${list}[0]` && after === undefined),
  );
}

/** A buffer is emptied or joined at some point. A list that wrongly gets an entry for each piece only grows. */
function isUsedAsBuffer(list: string, actual: Result): boolean {
  const text = joined(actual, list)?.trim() ?? '';
  const made = [actual.printed.stdout, ...[...actual.fields.values()].map(textOf)];
  return isEverEmptied(actual, list) || made.some((each) => each.includes(text));
}

/** A field that notes something of each piece, while another field gathers them all. */
function isBesideBuffer(path: string, { steps, changedAt }: Result): boolean {
  const step = steps.get(changedAt.get(path) ?? -1);
  if (!step?.pieces.length || /[.[]/.test(path)) return false;
  const text = step.pieces.join('');
  return step.changes.some(({ field, after }) => field !== path && textOf(after).includes(text));
}

/** A `char[]` buffer starts with the last text in both runs. The rest is unused, or left from earlier text. */
function isArrayOfCharacters(path: string, expected: Result, actual: Result): boolean {
  const values = [expected, actual].map(({ fields }) => textOf(fields.get(path)));
  if (values.some((value) => value.endsWith('\0'))) return /^\w+$/.test(path);
  const last = actual.steps.get(actual.changedAt.get(path) ?? -1)?.pieces.join('');
  return !!last && /^\w+$/.test(path) && values.every((value) => value.startsWith(last));
}

type Test = (path: string) => boolean;

function remembered(test: Test, keyOf = (path: string) => path): Test {
  const answers = new Map<string, boolean>();
  return (path) => {
    const answer = answers.get(keyOf(path)) ?? test(path);
    answers.set(keyOf(path), answer);
    return answer;
  };
}

/** Returns a test for the paths of fields that differ only because they are buffers. */
export function scratchTest(expected: Result, actual: Result): Test {
  const joinsAlike = remembered((list) => {
    const text = joined(actual, list);
    return !!text && text === joined(expected, list);
  });
  // Checking one record's list is enough: all records use theirs in the same way.
  const isBuffer = remembered((list) => isUsedAsBuffer(list, actual), generalPath);
  return (path) => {
    const values = [expected, actual].map(({ fields }) => fields.get(path));
    if (values.every((value) => typeof value === 'string' && isBlank(value))) return true;
    if (/capacity$/i.test(path) || isBesideBuffer(path, actual)) return true;
    if (isArrayOfCharacters(path, expected, actual)) return true;
    const list = /^(.*)(?:\[\d+\]|\.size)$/s.exec(path)?.[1];
    return list !== undefined && joinsAlike(list) && isBuffer(list);
  };
}
