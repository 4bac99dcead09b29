// Puts one fault of validity into a valid document, and says where it must be reported.
// It reads no grammar, so a change may leave the document valid: ask a reference validator.
import { seededRandom } from './mutate.mjs';

const QUOTED = `"[^"]*"|'[^']*'`;
const COMMENT = '<!--[^]*?-->';
const INSTRUCTION = '<\\?[^]*?\\?>';
const SUBSET = `\\[(?:${COMMENT}|${INSTRUCTION}|${QUOTED}|[^\\]"'])*\\]`;
const DOCTYPE = `<!DOCTYPE(?:${QUOTED}|${SUBSET}|[^>["'])*>`;
const TAG = `<(/?)([^\\s/>]+)((?:${QUOTED}|[^>"'])*)>`;
const MARKUP = new RegExp(
  [COMMENT, INSTRUCTION, '<!\\[CDATA\\[[^]*?\\]\\]>', DOCTYPE, TAG].join('|'),
  'g',
);
const ATTRIBUTE = new RegExp(`([^\\s=]+)\\s*=\\s*(${QUOTED})`, 'g');

const LONGEST_COPIED = 2000;
const TRIES = 200;

/** The elements in document order. `endNameAt` is in the start tag if that is all there is. */
function survey(text) {
  const elements = [];
  let open;
  for (const { 0: tag, 1: slash, 2: name, 3: rest, index } of text.matchAll(MARKUP)) {
    if (!name) continue;
    if (!slash) {
      const attributes = attributesIn(rest, index + 1 + name.length);
      const element = { name, start: index, attributes, parent: open, children: [] };
      if (open?.children.length) open.children.at(-1).next = element;
      open?.children.push(element);
      elements.push((open = element));
    }
    if (slash || rest.endsWith('/')) {
      Object.assign(open, { endNameAt: index + 1 + slash.length, end: index + tag.length });
      open = open.parent;
    }
  }
  return elements;
}

/** Those that bind a namespace or name a schema are left out: they change what the grammar is. */
function attributesIn(text, offset) {
  return Array.from(text.matchAll(ATTRIBUTE), ({ 0: whole, 1: name, 2: quoted, index }) => ({
    name,
    value: quoted.slice(1, -1),
    start: offset + index,
    end: offset + index + whole.length,
  })).filter(({ name }) => !/^(xmlns|xsi:)/.test(name));
}

/** Taking away or copying an ID would be a second fault, somewhere else. */
const isId = ({ name }) => /(^|:)id$/i.test(name);
const holdsId = (element) => element.attributes.some(isId) || element.children.some(holdsId);
const prefixOf = (name) => name.slice(0, name.indexOf(':') + 1);
const misspelt = (name) => `${name}q`;

/** `marked` stands `at` characters into the changed document. */
const change = (from, to, put, at, marked) => ({ from, to, put, at, length: marked.length });
const before = ({ start }, put, skipped, marked) =>
  change(start, start, put, start + skipped, marked);

/** Each gets an element and returns a change, or nothing if that element does not suit. */
const KINDS = {
  'wrong element'({ name, start, end, endNameAt, parent }, { text }) {
    if (!parent) return undefined;
    const ends = [...new Set([start + 1, endNameAt])].map((at) => at + name.length);
    const put = [start, ...ends].map((from, i) => text.slice(from, ends[i] ?? end)).join('q');
    return change(start, end, put, start + 1, misspelt(name));
  },
  'missing element'(element) {
    const { start, end, next, parent } = element;
    if (!parent || holdsId(element)) return undefined;
    const [at, name] = next ? [next.start + 1, next.name] : [parent.endNameAt, parent.name];
    return change(start, end, '', at - (end - start), name);
  },
  'misplaced element'(element, { text, elements, pick }) {
    const other = pick(elements);
    const { parent } = element;
    if (!parent || other.end - other.start > LONGEST_COPIED || holdsId(other)) return undefined;
    if (prefixOf(other.name) !== prefixOf(element.name)) return undefined;
    if (parent.children.some(({ name }) => name === other.name)) return undefined;
    return before(element, text.slice(other.start, other.end), 1, other.name);
  },
  'wrong attribute'({ attributes }, { pick }) {
    const { name, start } = pick(attributes) ?? {};
    return name && change(start, start + name.length, misspelt(name), start, misspelt(name));
  },
  'missing attribute'({ name, start, attributes }, { pick }) {
    const gone = pick(attributes.filter((each) => !isId(each)));
    return gone && change(gone.start, gone.end, '', start + 1, name);
  },
  'misplaced attribute'({ name, start, attributes }, { text, elements, pick }) {
    const other = pick(pick(elements).attributes);
    if (!other || isId(other) || other.name.includes(':')) return undefined;
    if (attributes.some((each) => each.name === other.name)) return undefined;
    const put = ` ${text.slice(other.start, other.end)}`;
    return before({ start: start + 1 + name.length }, put, 1, other.name);
  },
  'bad value'({ attributes }, { pick }) {
    const { value, end } = pick(attributes.filter((each) => !isId(each))) ?? {};
    if (value === undefined) return undefined;
    const from = end - 1 - value.length;
    return change(from, end - 1, '%bad%', from, '%bad%');
  },
  'stray text'(element, { text }) {
    const isAfterTag = />\s*$/.test(text.slice(Math.max(0, element.start - 200), element.start));
    return element.parent && isAfterTag ? before(element, 'stray', 0, 'stray') : undefined;
  },
};

export const SEEDED_KINDS = Object.keys(KINDS);

/**
 * Returns `seed(kind, number)` for a well-formed `text`. That gives `{ text, start, end }`: the
 * changed document and the offsets of the characters at fault, or nothing if it found no place.
 */
export function faultSeeder(text) {
  const elements = survey(text);
  return (kind, seed) => {
    const random = seededRandom(seed);
    const pick = (list) => list[random(list.length)];
    for (let i = 0; i < TRIES; i++) {
      const made = KINDS[kind](pick(elements), { text, elements, pick });
      if (!made) continue;
      const { from, to, put, at, length } = made;
      return { text: text.slice(0, from) + put + text.slice(to), start: at, end: at + length };
    }
    return undefined;
  };
}
