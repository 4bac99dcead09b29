// More slips than those of mutate.mjs, for judging fixes. Each gives the broken text, and the
// document that was meant where that is not the original.
import { FAULT_KINDS, mutate, seededRandom } from './mutate.mjs';

const TAG = /<\/?[A-Za-z_][^<>]*>/g;
const START_TAG = /<[A-Za-z_][^<>]*(?<!\/)>/g;
const END_TAG = /<\/[^<>]+>/g;
const REFERENCE = /&#?\w+;/g;
const SECTION = /<!--|-->|<!\[CDATA\[|\]\]>|<\?|\?>/g;
const WORD_GAP = /(?<=>[^<>]{0,200}\w) (?=\w[^<>]*<\/)/g;
const LINE = /^.*<.*\n/gm;
const VALUE = /="\w[^"<]*"/g;
const LEAF = /<([\w:.-]+)>[^<>\n]*\w[^<>\n]*<\/\1>/g;
const VOID_IN_HTML = ['img', 'link', 'meta', 'source', 'param', 'input', 'area', 'base', 'col'];
const FLAGS = ['selected', 'checked', 'disabled', 'required', 'hidden'];
const WRONG_SHIFT = { '<': ',', '>': '.', '/': '?', '"': "'", '=': '+' };
const KEYS = `<>/"'= &;\\.,-?!:aeqx12`;

const anyOf = (list, random) => list[random(list.length)];

/**
 * Puts what `change` makes of it in place of one match. It may give a list: broken, meant and, for
 * a slip of several errors, each state in which only some of them are fixed.
 */
const at = (pattern, change) => (document, random) => {
  // What looks like markup in a comment or a CDATA section is data.
  const masked = document.replace(/(?<=<!--)[^]*?(?=-->)|(?<=<!\[CDATA\[)[^]*?(?=\]\]>)/g, (data) =>
    data.replace(/[<&]/g, '\0'),
  );
  const matches = [...masked.matchAll(pattern)].filter(([found]) => !found.includes('\0'));
  if (matches.length === 0) return undefined;
  const match = matches[random(matches.length)];
  const around = (put) =>
    document.slice(0, match.index) + put + document.slice(match.index + match[0].length);
  const [broken, meant = match[0], ...halfway] = [
    change(
      match[0],
      random,
      matches.map(([found]) => found),
    ),
  ].flat();
  return { text: around(broken), meant: around(meant), halfway: halfway.map(around) };
};

/** The list that `at` takes, from parts that are each a string or a pair: broken, and meant. */
function inParts(...parts) {
  const states = parts.reduce(
    (heads, part) => heads.flatMap((head) => [part].flat().map((state) => head + state)),
    [''],
  );
  return [states[0], states.at(-1), ...states.slice(1, -1)];
}

const [AMPERSAND, LESS_THAN, QUOTE] = [
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['"', '&quot;'],
];

/** Adds parts to the end of a value. */
const inValue = (...parts) => at(VALUE, (value) => inParts(value.slice(0, -1), ...parts, '"'));

const KEYSTROKES = {
  lost: (text, i) => text.slice(0, i) + text.slice(i + 1),
  doubled: (text, i) => text.slice(0, i + 1) + text.slice(i),
  swapped: (text, i) => text.slice(0, i) + text.charAt(i + 1) + text[i] + text.slice(i + 2),
  replaced: (text, i, key) => text.slice(0, i) + key + text.slice(i + 1),
  added: (text, i, key) => text.slice(0, i) + key + text.slice(i),
};

/** Values are left alone: a key that slips there changes data, which no fix can know. */
function inMarkup(stroke) {
  return (markup, random) => {
    const masked = markup.replace(/(?<==")[^"]+|(?<==')[^']+/g, (value) =>
      '\0'.repeat(value.length),
    );
    const places = masked.split('').flatMap((unit, i) => (unit === '\0' ? [] : [i]));
    return stroke(markup, places[random(places.length)], KEYS[random(KEYS.length)]);
  };
}
const anyStroke = (markup, random) =>
  inMarkup(Object.values(KEYSTROKES)[random(5)])(markup, random);

const ESCAPED = { 'bare &': '&amp;', 'bare <': '&lt;' };
function typingFault(kind) {
  return (document, random) => {
    const text = mutate(document, kind, random(2 ** 32))?.text;
    if (text === undefined || !ESCAPED[kind]) return text && { text, meant: document };
    let i = 0;
    while (text[i] === document[i]) i++;
    if (text[i] !== kind.at(-1)) i--;
    return { text, meant: text.slice(0, i) + ESCAPED[kind] + text.slice(i + 1) };
  };
}

const SLIPS = {
  ...Object.fromEntries(FAULT_KINDS.map((kind) => [kind, typingFault(kind)])),
  ...Object.fromEntries(
    Object.entries(KEYSTROKES).map(([how, stroke]) => [
      `character ${how} in a tag`,
      at(TAG, inMarkup(stroke)),
    ]),
  ),
  'slip in a reference': at(REFERENCE, anyStroke),
  'slip in another delimiter': at(SECTION, anyStroke),
  'backslash for a slash': at(/<\//g, () => '<\\'),
  'doubled <': at(TAG, (tag) => `<${tag}`),
  'missing <': at(TAG, (tag) => tag.slice(1)),
  'end tag in capitals': at(END_TAG, (tag) => tag.toUpperCase()),
  'no quotes': at(/="[\w.-]+"/g, (value) => value.replaceAll('"', '')),
  'curly quotes': at(/="[^"<]*"/g, (value) => `=“${value.slice(2, -1)}”`),
  'unlike quotes': at(/="[^"<]*"/g, (value) => `${value.slice(0, -1)}'`),
  'value not typed yet': at(/="[^"<]*"(?= )/g, () => ['=', '=""']),
  'missing space': at(/" (?=[\w:]+=")/g, () => '"'),
  'repeated attribute': at(/ [\w:]+="[^"<]*"/g, (attribute) => attribute + attribute),
  'lost line': at(LINE, () => ''),
  'doubled line': at(LINE, (line) => line + line),
  'pasted HTML entity': at(WORD_GAP, () => ['&nbsp;', '&#160;']),
  'pasted <br>': at(WORD_GAP, () => ['<br>', '<br/>']),
  'pasted URL': at(WORD_GAP, () => [' /?a=1&copy=2 ', ' /?a=1&amp;copy=2 ']),
  'pasted comparison': at(WORD_GAP, () =>
    inParts(' ', LESS_THAN, ' 3 ', AMPERSAND, AMPERSAND, ' '),
  ),
  'control character': at(WORD_GAP, () => '\x1f'),
  'surrogates as references': at(WORD_GAP, () => ['&#55357;&#56832;', '&#x1F600;']),
  'unescaped &amp;': at(/&amp;/g, () => '&'),
  'unescaped &lt;': at(/&lt;/g, () => '<'),
  'reference without its ;': at(REFERENCE, (reference) => reference.slice(0, -1)),
  'reference in capitals': at(/&[a-z]+;/g, (reference) => reference.toUpperCase()),
  'pasted tag name': at(WORD_GAP, () => [' <file> ', ' &lt;file> ']),
  'pasted address': at(WORD_GAP, () => [' <ann@example.org> ', ' &lt;ann@example.org> ']),
  'quotes inside a value': inValue(' ', QUOTE, 'x', QUOTE),
  'space after <': at(TAG, (tag) => tag.replace(/^<\/?/, '$& ')),
  'space before > of an empty tag': at(/\/>/g, () => '/ >'),
  'colon for =': at(/(?<=\w)="/g, () => ':"'),
  'comma between attributes': at(/" (?=[\w:]+=")/g, () => '", '),
  'no-break space in a tag': at(/ (?=[\w:]+=")/g, () => '\xa0'),
  'attribute without a value': at(/="[^"<]*"/g, () => ''),
  'attribute named as its neighbour': at(/ [\w:]+="[^"<]*" [\w:]+=/g, (pair) =>
    pair.replace(/ [\w:]+=$/, pair.slice(0, pair.indexOf('=') + 1)),
  ),
  'start tag capitalised': at(/<[a-z]/g, (start) => start.toUpperCase()),
  'start tag closed too early': at(START_TAG, (tag) => `${tag.slice(0, -1)}/>`),
  'start tag with the / of an end tag': at(START_TAG, (tag) => `</${tag.slice(1)}`),
  'doubled start tag': at(START_TAG, (tag) => tag + tag),
  'doubled end tag': at(END_TAG, (tag) => tag + tag),
  'end tag with its / last': at(END_TAG, (tag) => `<${tag.slice(2, -1)}/>`),
  'end tag with two slashes': at(END_TAG, (tag) => `${tag.slice(0, -1)}/>`),
  'end tag without a name': at(END_TAG, () => '</>'),
  'end tag without its prefix': at(/<\/\w+:/g, () => '</'),
  'end tags in the wrong order': at(/<\/[^<>]+>\s*<\/[^<>]+>/g, (tags) =>
    tags.replace(/(<.*?>)(\s*)(<.*)/, '$3$2$1'),
  ),
  'tag of another element': at(
    /(?<=<\/?)[\w:.-]+/g,
    (_, random, names) => names[random(names.length)],
  ),
  'lost namespace declaration': at(/\sxmlns:\w+="[^"]*"/g, () => ''),
  'blank line before the declaration': at(/^<\?xml /g, (start) => `\n${start}`),
  'lost run of characters': at(/<[^]{2,40}/g, (run, random) => run.slice(0, random(run.length))),
  'merge conflict': at(LINE, (line) => `<<<<<<< HEAD\n${line}=======\n${line}>>>>>>> topic\n`),
  'two delimiters lost close together': at(/<[^<>!?]+>[^<]*<[^<>!?]+>/g, (tags, random) => {
    const lose = (tag) => {
      const places = [
        ...tag.replace(/(?<==")[^"]+/g, (value) => '_'.repeat(value.length)).matchAll(/[>/="]/g),
      ];
      return KEYSTROKES.lost(tag, places[random(places.length)].index);
    };
    return inParts(
      ...tags.split(/(<[^<>]+>)/).map((part, i) => (i % 2 ? [lose(part), part] : part)),
    );
  }),
  'backticks for quotes': at(VALUE, (value) => value.replaceAll('"', '`')),
  'text swapped with the < after it': at(/[^\s<>;]<(?=\/)/g, (keys) => KEYSTROKES.swapped(keys, 0)),
  'text swapped with the > before it': at(/>[^\s<>&]/g, (keys) => KEYSTROKES.swapped(keys, 0)),
  'value swapped with its quote': at(VALUE, (value, random) =>
    KEYSTROKES.swapped(value, anyOf([1, value.length - 2], random)),
  ),
  'wrong shift key in a tag': at(/<\/?[\w:.-]+>|<[\w:.-]+ [\w:]+="/g, (tag, random) => {
    const { 0: key, index } = anyOf([...tag.matchAll(/[<>/"=]/g)], random);
    return KEYSTROKES.replaced(tag, index, WRONG_SHIFT[key]);
  }),
  'missing end tag of a name that is void in HTML': at(LEAF, (leaf, random) => {
    const name = anyOf(VOID_IN_HTML, random);
    return inParts(`<${name}>${leaf.split(/[<>]/)[2]}`, ['', `</${name}>`]);
  }),
  'missing end tag of a parent': at(/(?<=>\r?\n)[ \t]*<\/[^<>]+>\r?\n/g, () => ''),
  'end tag with attributes': at(/<([\w:.-]+) [^<>]*">[^<>]*<\/\1>/g, (element) =>
    element.replace(/^<([^>]*)(>[^<]*<\/).*$/, '<$1$2$1>'),
  ),
  'start tag renamed alone': at(LEAF, (leaf) =>
    inParts(leaf.replace('>', 'Name>').replace(/>$/, ''), ['>', 'Name>']),
  ),
  'attribute as an HTML flag': at(/(?<=<[\w:.-]+(?: [^<>]*")?)(?= ?\/?>)/g, (_, random) => {
    const flag = anyOf(FLAGS, random);
    return inParts(` ${flag}`, ['', `="${flag}"`]);
  }),
  'attribute without its ="true"': at(/="(?:true|yes)"/g, () => ''),
  'quoted word inside a value': inValue(' ', QUOTE, 'Best', QUOTE, ' Edition'),
  'quoted words at the start of a value': at(VALUE, (value) =>
    inParts('="', QUOTE, 'New York', QUOTE, ` ${value.slice(2)}`),
  ),
  'inch mark in a value': inValue(' 15', QUOTE, ' wide'),
  'predicate with quotes in a value': inValue('[@id=', QUOTE, 'a', QUOTE, ']'),
  'quotes with backslashes in a value': inValue(' ', ['\\"', '&quot;'], 'x', ['\\"', '&quot;']),
  'apostrophe in single quotes': at(/="\w[^"'<]*"/g, (value) =>
    inParts(`='${value.slice(2, -1)}`, ["'", '&apos;'], "s own'"),
  ),
  'URL in a value': inValue('?a=1', AMPERSAND, 'b=2', AMPERSAND, 'lang=en'),
  'comparison in a value': inValue(' ', LESS_THAN, ' 3'),
  'no quotes around words': at(/="\w[\w.,-]*(?: [\w.,-]+)+"/g, (value) =>
    value.replaceAll('"', ''),
  ),
  'no quotes around a path': at(/="[^\s"<>]*\/[^\s"<>]*"/g, (value) => value.replaceAll('"', '')),
  'no quotes in a whole tag': at(/<[\w:.-]+(?:\s+[\w:]+="[\w.:/@+-]+"){2,4}\s*\/?>/g, (tag) =>
    inParts(...tag.split(/("[^"]*")/).map((part, i) => (i % 2 ? [part.slice(1, -1), part] : part))),
  ),
  'doubled quotes': at(VALUE, (value) => value.replaceAll('"', '""')),
  'quotes with backslashes': at(VALUE, (value) => value.replaceAll('"', '\\"')),
  'missing = and quotes': at(/="[\w.-]+"/g, (value) => ` ${value.slice(2, -1)}`),
  'semicolon after an attribute': at(/(?<=="[^"<]*)"(?= [\w:]+="|\s*\/?>)/g, () => '";'),
  'space in the name of an attribute': at(/(?<=\s[a-z]+)[_-](?=[a-z]+=")/g, () => ' '),
};

export const SLIP_KINDS = Object.keys(SLIPS);

/** `{ text, meant, halfway? }`, or nothing if the document has no place for this kind of slip. */
export const slip = (document, kind, seed) => SLIPS[kind](document, seededRandom(seed));

/** The document's start, up to the end of an element after `length` characters, with all that is open closed. */
export function cutDown(document, length) {
  const open = [];
  const lineBreak = document.includes('\r\n') ? '\r\n' : '\n';
  const pieces =
    /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>|<(\/?)([^\s/>!?]+)(?:[^>"']|"[^"]*"|'[^']*')*>/g;
  for (const { 0: tag, 1: slash, 2: name, index } of document.matchAll(pieces)) {
    if (!name) continue;
    const indent = /\n([ \t]*)$/.exec(document.slice(Math.max(0, index - 80), index))?.[1] ?? '';
    if (slash) open.pop();
    else if (!tag.endsWith('/>')) open.push({ endTag: `${lineBreak}${indent}</${name}>`, index });
    const end = index + tag.length;
    if (open.length === 0 || !(slash || tag.endsWith('/>'))) continue;
    if (end - open[0].index > (document.startsWith(lineBreak, end) ? length : 2 * length))
      return `${document.slice(0, end)}${open.reduce((tags, { endTag }) => endTag + tags, '')}${lineBreak}`;
  }
  return document;
}

/** The same elements as they are written, without indentation, and on one line. */
export const LAYOUTS = [
  (document) => document,
  (document) => document.replace(/^[ \t]+</gm, '<'),
  (document) => document,
  (document) => document.replace(/>\s*\n\s*</g, '><'),
];
