/** Tells a sound handler's working storage, which depends on the pieces, from its results. */
import { isBlank } from '../../parser/markup';
import { textOf, type Result } from './result';

const BUFFER_TYPE = /^(char|byte)\[|^(Heap|Direct)?(Char|Byte)Buffer/;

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

/** A list of results that got an entry for each piece also joins to the same, but is only added to. */
function isListOfPieces(list: string, expected: Result, actual: Result): boolean {
  const text = joined(actual, list);
  if (!text || text !== joined(expected, list)) return false;
  const made = [actual.printed.stdout, ...[...actual.fields.values()].map(textOf)];
  return isEverEmptied(actual, list) || made.some((each) => each.includes(text.trim()));
}

/** A field that notes something of each piece, while another field gathers them all. */
function isBesideBuffer(path: string, { steps, changedAt }: Result): boolean {
  const step = steps.get(changedAt.get(path) ?? -1);
  if (!step?.pieces.length || /[.[]/.test(path)) return false;
  const text = step.pieces.join('');
  return step.changes.some(({ field, after }) => field !== path && textOf(after).includes(text));
}

/** Returns a test for the paths of fields that differ only as leftovers do. */
export function scratchTest(expected: Result, actual: Result): (path: string) => boolean {
  const known = new Map<string, boolean>();
  const isBuffer = (list: string): boolean =>
    BUFFER_TYPE.test(textOf(actual.fields.get(list))) || isListOfPieces(list, expected, actual);
  return (path) => {
    const values = [expected, actual].map(({ fields }) => fields.get(path));
    if (values.every((value) => typeof value === 'string' && isBlank(value))) return true;
    if (/capacity$/i.test(path) || isBesideBuffer(path, actual)) return true;
    const list = /^(.*)(?:\[\d+\]|\.size|\.length)$/s.exec(path)?.[1];
    if (list === undefined) return false;
    if (!known.has(list)) known.set(list, isBuffer(list));
    return known.get(list) === true;
  };
}
