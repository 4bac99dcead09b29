/** Random documents for the property tests. */
import fc from 'fast-check';

/** Seeded, so a failure comes again. PROPERTY_RUNS multiplies the runs for a longer search. */
export const check = (property, runs = 200) =>
  fc.assert(property, { seed: 20261220, numRuns: runs * Number(process.env.PROPERTY_RUNS ?? 1) });

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));

const WORDS = [
  'tide',
  'x',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '\n  ',
  'é',
  '漢',
  '🚀',
  '>',
  '&amp;',
  '&lt;',
  '&#10;',
  '&#x1F680;',
];
const value = joined(oneOf(...WORDS, "'", '&word;'), 3);
const attributes = fc
  .uniqueArray(
    fc.tuple(oneOf('id', 'kind', 'p:id', 'xml:lang', 'xmlns', 'xmlns:q'), value, oneOf(' ', '\n ')),
    {
      maxLength: 3,
      selector: ([name]) => name,
    },
  )
  .map((list) =>
    list
      .map(
        ([name, text, gap]) => `${gap}${name}="${name.startsWith('xmlns') ? 'urn:' : ''}${text}"`,
      )
      .join(''),
  );

const leaf = fc.oneof(
  { weight: 4, arbitrary: joined(oneOf(...WORDS, '"', '] ', '&word;', '&marked;'), 4) },
  oneOf(
    '<!-- a <note> -->',
    '<!---🚀\r\n - \n-->',
    '<?render fast?>',
    '<![CDATA[1 < 2 ]] &\r\n]]>',
    '<![CDATA[]]>',
  ),
);

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      oneOf('a', 'b', 'item', 'p:item', 'list', 'größe'),
      attributes,
      fc.option(tie('content')),
    )
    .map(([name, list, content]) =>
      content === null ? `<${name}${list}/>` : `<${name}${list}>${content}</${name}>`,
    ),
  content: joined(fc.oneof({ maxDepth: 4 }, leaf, tie('element'), tie('element')), 4),
}));

const DOCTYPE = `<!DOCTYPE root [
<!ENTITY word "a&#38;#38;b">
<!ENTITY marked "<b kind='&word;'>in</b> out">
<!ELEMENT list (item)*>
<!ATTLIST item kind NMTOKENS " plain  one ">
]>`;

/** Well-formed, with namespaces, every kind of node, and half of the time a DTD. */
export const wellFormed = fc
  .tuple(
    oneOf('', '<?xml version="1.0"?>\n', '<!-- first -->\r\n'),
    fc.boolean(),
    joined(fc.oneof(element, leaf), 5),
  )
  .map(([prolog, hasDtd, content]) => {
    const root = `<root xmlns:p="urn:p">${content}</root>\n`;
    return prolog + (hasDtd ? DOCTYPE + root : root.replace(/&(word|marked);/g, ''));
  });

// prettier-ignore
const SLIPS = ['', '', '<', '>', '/', '"', "'", '=', '&', ';', ' ', '\n', 'z', '<b>', '</b>', '</item>', '<!--', '-->', '<![CDATA[', ']]>', '<?', '\x01', ':', '%'];

/** A change to a text of any length. */
export const change = fc.record({
  at: fc.nat(),
  length: oneOf(0, 0, 1, 1, 2, 7, 40),
  text: oneOf(...SLIPS),
});

export function placeChange(document, { at, length, text }) {
  const from = at % (document.length + 1);
  const to = Math.min(document.length, from + length);
  return { from, to, text, result: document.slice(0, from) + text + document.slice(to) };
}

/** Most of these are not well-formed. */
export const anyDocument = fc
  .tuple(wellFormed, fc.array(change, { maxLength: 3 }))
  .map(([document, changes]) =>
    changes.reduce((text, each) => placeChange(text, each).result, document),
  );

export const chunkSizes = fc.array(oneOf(1, 1, 2, 3, 5, 17, 100), { minLength: 1 });

export function* chunked(input, sizes) {
  for (let at = 0, turn = 0; at < input.length;)
    yield input.slice(at, (at += sizes[turn++ % sizes.length]));
}

/** The same for an editor, which keeps one kind of line end and never parts a CRLF. */
export function placeTyping(document, { at, length, text }, lineEnd) {
  const whole = (offset) => offset - Number(document[offset - 1] === '\r');
  const from = whole(at % (document.length + 1));
  const to = whole(Math.min(document.length, from + length));
  return placeChange(document, { at: from, length: to - from, text: text.replace('\n', lineEnd) });
}
