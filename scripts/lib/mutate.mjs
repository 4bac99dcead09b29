// Puts one typing fault into a well-formed document. It finds its places with patterns of its own,
// so that it owes nothing to the parser that it tests.

/** A small seeded generator. It gives whole numbers below `limit`. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0;
    return Math.floor((mixed / 2 ** 32) * limit);
  };
}

const PIECE =
  /(?<comment><!--[^]*?-->)|(?<cdata><!\[CDATA\[[^]*?\]\]>)|<\?[^]*?\?>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>|<\/(?<end>[^\s>]+)\s*>|<(?<start>[^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>|(?<text>[^<]+)/g;

let surveyed = { document: undefined };

/** Every place at which a fault could be made, by sort. Each has `from` and `to`. */
function survey(document) {
  if (surveyed.document === document) return surveyed;
  const places = {
    document,
    start: [],
    empty: [],
    end: [],
    attribute: [],
    text: [],
    comment: [],
    cdata: [],
    between: [],
  };
  const open = [];
  for (const { 0: written, index: from, groups } of document.matchAll(PIECE)) {
    const place = { from, to: from + written.length, name: groups.start ?? groups.end };
    if (groups.comment) places.comment.push(place);
    else if (groups.cdata) places.cdata.push(place);
    else if (groups.text && open.length > 0)
      places[written.trim() ? 'text' : 'between'].push(place);
    else if (groups.end) {
      place.partner = open.pop();
      place.partner.partner = place;
      places.end.push(place);
    } else if (groups.start) {
      const isEmpty = written.endsWith('/>');
      places[isEmpty ? 'empty' : 'start'].push(place);
      if (!isEmpty) open.push(place);
      for (const { index, 0: all, 1: name } of written.matchAll(/([^\s=]+)=("[^"]*"|'[^']*')/g)) {
        places.attribute.push({
          from: from + index,
          equals: from + index + name.length,
          to: from + index + all.length,
        });
      }
    }
  }
  places.tag = [...places.start, ...places.empty];
  places.any = [...places.tag, ...places.end, ...places.text].filter(
    ({ from }) => from > places.start[0]?.to,
  );
  return (surveyed = places);
}

const remove = (at, length = 1, blamed = [at]) => ({ from: at, to: at + length, put: '', blamed });
const insert = (at, put, blamed = [at]) => ({ from: at, to: at, put, blamed });

function misspell({ from, name }, random, document) {
  const at = document.indexOf(name, from) + name.indexOf(':') + 1;
  const length = name.length - name.indexOf(':') - 1;
  return length > 2 && random(2) === 0
    ? remove(at + 1 + random(length - 1))
    : insert(at + 1 + random(length), 'q');
}

/** Outside any reference, and not inside a surrogate pair. */
function inText({ from, to }, random, document) {
  const at = from + random(to - from);
  return /&[^;\s]*$|[\ud800-\udbff]$/.test(document.slice(from, at)) ? from : at;
}

/**
 * Each kind has its sort of place, and the change to make there. `blamed` holds the offsets whose
 * lines count as the fault's: where the text was changed and, where that leaves nothing to point
 * at, the markup that is left unfinished.
 */
const KINDS = {
  'missing > of a start tag': ['tag', ({ from, to }) => remove(to - 1, 1, [from, to - 1])],
  'missing > of an end tag': ['end', ({ to }) => remove(to - 1)],
  'missing / of an end tag': ['end', ({ from }) => remove(from + 1)],
  'missing / of an empty tag': ['empty', ({ from, to }) => remove(to - 2, 1, [from, to - 2])],
  'missing =': ['attribute', ({ equals }) => remove(equals)],
  'missing opening quote': ['attribute', ({ equals }) => remove(equals + 1)],
  'missing closing quote': ['attribute', ({ from, to }) => remove(to - 1, 1, [from, to - 1])],
  'missing end tag': [
    'end',
    ({ from, to, partner }) => remove(from, to - from, [from, partner.from]),
  ],
  'missing start tag': [
    'start',
    ({ from, to, partner }) => remove(from, to - from, [from, partner.from]),
  ],
  'misspelt end tag': ['end', misspell],
  'misspelt start tag': ['start', misspell],
  'stray end tag': [
    'between',
    ({ to }, random, _, { end }) => insert(to, `</${end[random(end.length)].name}>`),
  ],
  'stray start tag': [
    'between',
    ({ to }, random, _, { end }) => insert(to, `<${end[random(end.length)].name}>`),
  ],
  'bare &': ['text', (...args) => insert(inText(...args), '&')],
  'bare <': ['text', (...args) => insert(inText(...args), '<')],
  'unclosed comment': ['comment', ({ from, to }) => remove(to - 3, 3, [from, to - 3])],
  'unclosed CDATA section': ['text', ({ from, to }) => insert(from, '<![CDATA[', [from, to])],
  'cut-off file': [
    'any',
    (place, random, document) => remove(inText(place, random, document), document.length),
  ],
};

export const FAULT_KINDS = Object.keys(KINDS);

/** The text with one fault and the lines that count as the fault's, or nothing if it has no place for one. */
export function mutate(document, kind, seed) {
  const random = seededRandom(seed);
  const places = survey(document);
  const [sort, make] = KINDS[kind];
  if (places[sort].length === 0) return undefined;
  const { from, to, put, blamed } = make(
    places[sort][random(places[sort].length)],
    random,
    document,
    places,
  );
  const text = document.slice(0, from) + put + document.slice(to);
  const moved = (offset) =>
    offset <= from ? offset : Math.max(from, offset + put.length - (to - from));
  const lineAt = (offset) => text.slice(0, moved(offset)).split('\n').length;
  return { text, lines: blamed.map(lineAt) };
}
