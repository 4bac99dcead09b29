// Makes documents with one or more slips, and judges what a fix made of them. It knows no fixer.
import { slip } from './slips.mjs';

const TRIES = 12;

/** The stretch of `document` that a slip changes, and its states: broken, meant, and any between. */
function localized(document, kind, { text, meant, halfway = [] }) {
  const versions = [text, meant, ...halfway];
  const shortest = Math.min(document.length, ...versions.map(({ length }) => length));
  let [head, tail] = [0, 0];
  const agreeAt = (index) => versions.every((each) => each.at(index) === document.at(index));
  while (head < shortest && agreeAt(head)) head++;
  while (head + tail < shortest && agreeAt(-1 - tail)) tail++;
  const states = versions.map((each) => each.slice(head, each.length - tail));
  return { kind, from: head, to: document.length - tail, states };
}

/** The document with each slip in the state that `pick` gives for it. */
function written(document, slips, pick) {
  return slips.reduceRight(
    (text, each, i) => text.slice(0, each.from) + pick(each, i) + text.slice(each.to),
    document,
  );
}

/** Every text in which each slip is in one of its states. The first is the broken one. */
function stagesOf(document, slips) {
  const choices = slips.reduce(
    (heads, { states }) => heads.flatMap((head) => states.map((state) => [...head, state])),
    [[]],
  );
  return choices.map((choice) => written(document, slips, (_, i) => choice[i]));
}

const nameAt = (document, { from }) =>
  /[\w:.-]+/.exec(document.slice(Math.max(0, document.lastIndexOf('<', from))))?.[0];

/**
 * `{ text, meant, slips, stages() }` with a slip of each of `kinds`, or nothing if there is no place
 * for them. Each slip alone breaks the document. A repeated kind prefers elements of the same name.
 */
export function makeCase(document, kinds, random, isWellFormed) {
  const slips = [];
  for (const kind of kinds) {
    const model = slips.find((each) => each.kind === kind);
    let chosen;
    for (let i = 0; i < TRIES; i++) {
      const made = slip(document, kind, random(2 ** 32));
      if (!made) break;
      const next = localized(document, kind, made);
      if (slips.some(({ from, to }) => from <= next.to && next.from <= to)) continue;
      const isAlike = !model || nameAt(document, model) === nameAt(document, next);
      if ((chosen && !isAlike) || isWellFormed(made.text) || !isWellFormed(made.meant)) continue;
      chosen = next;
      if (isAlike) break;
    }
    if (!chosen) return undefined;
    slips.push(chosen);
  }
  slips.sort((a, b) => a.from - b.from);
  const [text, meant] = [0, 1].map((i) => written(document, slips, ({ states }) => states[i]));
  if (slips.length > 1 && (isWellFormed(text) || !isWellFormed(meant))) return undefined;
  return { text, meant, slips, stages: () => stagesOf(document, slips) };
}

/** Not `\s`, which takes a no-break space too. */
const SPACE = '[ \t\r\n]';
const NAME = `[^\\s<>"'=/!?]+`;
const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME})${SPACE}*=${SPACE}*(?:"([^"<]*)"|'([^'<]*)')`, 'g');
const TAG = new RegExp(`<(${NAME})((?:${ATTRIBUTE.source})*)${SPACE}*(?<slash>/?)>`, 'g');
const COMMENT = /<!--([^]*?)-->/g;

const unquoted = (value) => value.replaceAll('&quot;', '"').replaceAll('&apos;', "'");

/** Writes in one way what XML lets one write in several. It works on a broken document too. */
export function spelling(text) {
  return text
    .replace(COMMENT, (_, comment) => `<!--${comment.trim()}-->`)
    .replace(TAG, (_, name, list, ...rest) => {
      const attributes = Array.from(
        list.matchAll(ATTRIBUTE),
        ([, key, double, single]) => `\0${key}\0${unquoted(double ?? single)}`,
      );
      return `<${name}${attributes.sort().join('')}\0>${rest.at(-1).slash && `</${name}>`}`;
    })
    .replace(/(<\/[^\s<>]+)\s+>/g, '$1>')
    .replace(/&#x([\da-fA-F]+);/g, (_, hex) => `&#${parseInt(hex, 16)};`)
    .replace(/\s+\?>/g, '?>')
    .replaceAll('&gt;', '>')
    .trim();
}

/** The canonical form has no comments, but a fix must keep them. */
export const commentsOf = (text) =>
  Array.from(text.matchAll(COMMENT), ([, comment]) => comment.trim()).join('\0');
