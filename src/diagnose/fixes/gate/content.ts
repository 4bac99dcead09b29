/** Whether a fix keeps each text and value, and keeps it where it is. */
import { isBlank } from '../../../parser/markup';
import type { ProblemCode } from '../../../parser/problems';
import type { TextEdit } from '../fix';
import { piecesIn } from '../pieces';
import { Trait } from '../traits';
import type { FixOutcome } from './outcome';

/** What is at fault here is no content: it is outside the root, or a reference, or a way of escaping. */
const NOT_CONTENT: readonly ProblemCode[] = [
  'bad-character-reference',
  'content-before-declaration',
  'escaped-document',
  'extra-output',
  'malformed-declaration',
  'misplaced-declaration',
  'undeclared-entity',
  'undeclared-prefix',
];

const WORD = /[\p{L}\p{N}]/u;
const VALUE = /=\s*("[^"<]*"|'[^'<]*')/g;
const REST_OF_TAG = /^[^>]*(\w\s*=\s*["'][^>]*>|(^|[^\s=-])>|>\s*$)/;
const WITH_ATTRIBUTES = /^ ?[\p{L}_][^\s>=]*\s[^>]*?[\w:.-]=(["']|[^>]*>)/u;
const NEARBY = 2048;

export async function harmsContent(outcome: FixOutcome): Promise<boolean> {
  if (NOT_CONTENT.includes(outcome.scene.problem.code)) return false;
  return (
    outcome.edits.some((edit) => losesContent(outcome, edit)) ||
    endsTagEarly(outcome) ||
    swallowsAttribute(outcome) ||
    (await escapesTag(outcome)) ||
    (await movesText(outcome))
  );
}

function losesContent({ scene: { text }, after }: FixOutcome, edit: TextEdit): boolean {
  const removed = text.slice(edit.from, edit.to);
  if (!WORD.test(removed)) return false;
  const values = Array.from(removed.matchAll(VALUE), ([, value]) => value);
  const isKept = (value: string) => after.includes(value) || edit.text.includes(value.slice(1, -1));
  return (!values.every(isKept) && !isWrittenTwice(text, edit)) || isWholeText(text, edit);
}

/** What the edit removes stands just before or after it too, or in the start tag of its end tag. */
function isWrittenTwice(text: string, { from, to }: TextEdit): boolean {
  const removed = text.slice(from, to).trim();
  const before = text.slice(Math.max(0, from - NEARBY), from).trimEnd();
  const element = /<\/([^\s<>]+)$/.exec(before)?.[1];
  return (
    before.endsWith(removed) ||
    text
      .slice(to, to + NEARBY)
      .trimStart()
      .startsWith(removed) ||
    (element !== undefined &&
      text.startsWith(removed, text.lastIndexOf(`<${element} `, from) + element.length + 2))
  );
}

/** The letter or digit that the edit removes, if it may have changed places with a tag's bracket. */
function swappedOut(text: string, { from, to, text: put }: TextEdit): 'end' | 'start' | undefined {
  const removed = text.slice(from, to);
  const isCut = removed.length === put.length + 1 && removed.startsWith(put);
  if (!isCut || !WORD.test(text[to - 1])) return undefined;
  if (put === '' && text[from - 1] === '<' && text[to] === '/') return 'end';
  return text[to] === '>' && text[text.lastIndexOf('<', from) + 1] !== '/' ? 'start' : undefined;
}

/** `<a><G/a>` or `<aG></a>`: the character is all the text that the element has. */
function isWholeText(text: string, edit: TextEdit): boolean {
  const side = swappedOut(text, edit);
  if (side === 'start') return text.startsWith('></', edit.to);
  return (
    side === 'end' &&
    /<[^/<>][^<>]*(?<!\/)><$/.test(text.slice(Math.max(0, edit.from - NEARBY), edit.from))
  );
}

/** It removes a character that may be the first or the last of a text or a value. */
export const mayDropText = ({ scene: { text }, edits }: FixOutcome): boolean =>
  edits.some(
    (edit) =>
      dropsBesideQuote(text, edit) || dropsLastSlash(text, edit) || dropsBesideText(text, edit),
  );

/** `"1"2` and `"1"a>bc`. */
function dropsBesideQuote(text: string, { from, to, text: put }: TextEdit): boolean {
  if (to !== from + 1 || !/["']/.test(text.charAt(from - 1) + text.charAt(to))) return false;
  const mayStartText = put.length < 2 && /^[^"'/=]>[^\r\n<]/.test(text.slice(from, from + 3));
  return mayStartText || (put === '' && WORD.test(text[from]));
}

/** `a/b<//c>` may be a path that ends with a slash. */
function dropsLastSlash(text: string, { from, text: put }: TextEdit): boolean {
  const start = text.lastIndexOf('<', from);
  if (put !== '' || !text.startsWith('<//', start)) return false;
  const content = text.slice(text.lastIndexOf('>', start) + 1, start);
  return content === '' || content.includes('/');
}

/** `An<n/a>` and `<aA>nn`. */
function dropsBesideText(text: string, edit: TextEdit): boolean {
  const side = swappedOut(text, edit);
  if (side === 'end')
    return !isBlank(text.slice(text.lastIndexOf('>', edit.from) + 1, edit.from - 1));
  return side === 'start' && !isBlank(text.slice(edit.to + 1, text.indexOf('<', edit.to)));
}

/** A `>` in the middle of a tag, which leaves its other attributes or its own end as text. */
function endsTagEarly({ edits, after }: FixOutcome): boolean {
  const addsBracket = edits.some(({ text }) => /^(["'/]?>|>.)$/.test(text));
  return addsBracket && [...piecesIn(after)].some(({ tag, text }) => tag && REST_OF_TAG.test(text));
}

/** A quote that takes the next attribute into a value. */
function swallowsAttribute({ edits, before, after }: FixOutcome): boolean {
  if (!edits.some(({ text }) => /["']/.test(text))) return false;
  return Array.from(after.matchAll(VALUE)).some(
    ([, value]) => /\s[\w:.-]+=["']/.test(value) && !before.includes(value),
  );
}

/** It removes or escapes the `<` of an end tag, of a tag with attributes, or of a known element. */
async function escapesTag({
  scene,
  edits: [{ from, to, text: put }],
}: FixOutcome): Promise<boolean> {
  if (scene.text.slice(from, to) !== '<' || put.includes('<')) return false;
  const [rest] = scene.text.slice(to, to + NEARBY).split('<', 1);
  if (WITH_ATTRIBUTES.test(rest) || /^[\\/]\s?[\w:.-]+\s*>/.test(rest)) return true;
  const name = /^ ?([\w:.-]+)\s*\/?>/.exec(rest)?.[1];
  return name !== undefined && (await scene.habits()).nesting.knows(name);
}

/** Text that follows a start tag goes to the parent, which has no text of its own. */
async function movesText({ scene, from, before, unmade, made }: FixOutcome): Promise<boolean> {
  const opener = unmade.find(({ kind }) => kind === 'start');
  if (!opener || before[opener.end - 1] !== '>' || made.some(({ kind }) => kind !== 'empty'))
    return false;
  const start = from + opener.start;
  const following = /^[^<]*/.exec(before.slice(opener.end))?.[0] ?? '';
  if (isBlank(following.replace(/^\//, ''))) return false;
  const { text, tags } = scene;
  const preceding = text.slice(text.lastIndexOf('>', start) + 1, start);
  const parent = tags.parentAt(start)?.name ?? '';
  if (!isBlank(preceding) || parent === opener.name) return false;
  return !(await scene.habits()).has(Trait.text(parent));
}
