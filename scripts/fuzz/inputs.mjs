import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { wellFormed } from '../../test/support/documents.ts';
import { seededRandom } from '../lib/mutate.mjs';

const WITH_DTD = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!DOCTYPE log [
  <!ELEMENT log (head?, (entry | gap)+)>
  <!ELEMENT entry (#PCDATA | b)*>
  <!ELEMENT gap EMPTY>
  <!NOTATION png PUBLIC "-//Log//Image" "png">
  <!ENTITY chart SYSTEM "chart.png" NDATA png>
  <!ENTITY % more "<!ENTITY tide 'high &#60;b>&#38;amp;&#60;/b>'>">
  <!ENTITY port 'Cork'>
  <!ATTLIST entry id ID #IMPLIED wind (N | S) "N" xmlns:m CDATA #FIXED "urn:m">
  <!ATTLIST gap type NOTATION (png) #REQUIRED>
  <?check now?><!-- end -->
]>
<log><entry id="a" m:at="&port;">&port;&#xE9;<b/></entry><gap type='png'/></log>`;

// prettier-ignore
const FRAGMENTS = [
  ...'<>/"\'=&;:%#[]?!-()|,*+ \n\r\t\0\x01\x7f\x85é\u2028\ufeff\ufffe🚀“x0.',
  '<a>', '</a>', '<a/>', '</', '/>', '<!--', '-->', '--', '<![CDATA[', ']]>', '<?', '?>', '<?xml ',
  '&#', '&#x', '&#0;', '&#xD800;', '&amp;', '&port;', '&tide;', '&chart;', '&marked;', '%more;',
  ' a="1"', ' xmlns=""', ' xmlns:p=""', ' xmlns:m="urn:p"', ' xml:a="1"', 'xmlns', 'xml', 'p:',
  '<!DOCTYPE a', '<!ENTITY ', '<!ENTITY e "&e;">', '<!ATTLIST ', '<![INCLUDE[', ' SYSTEM "x"', '#PCDATA',
];

/** A valid document with every kind of content model and attribute. */
const VALID = `<!DOCTYPE log [<!ELEMENT log (head?,(entry|gap)+,(b,gap?)*)><!ELEMENT head ANY>
<!ELEMENT entry (#PCDATA|b)*><!ELEMENT gap EMPTY><!ELEMENT b (#PCDATA)><!ENTITY two "<b/> <b/>">
<!ATTLIST entry id ID #REQUIRED see IDREFS #IMPLIED wind (N|S) "N"><!ATTLIST gap by NMTOKEN #FIXED "x">]>
<log><head><gap/>text</head>
<entry id="a" see="a b">one <b>two</b></entry> <gap by="x"/> <entry id="b" wind="S"/>
<gap/> <gap></gap> <b>end</b> &two;</log>`;

/** `document` gives a well-formed one after `damage`, as bytes. That makes up to five random changes. */
export function inputs(seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const families = [
    readdirSync('samples')
      .filter((name) => name.endsWith('.xml'))
      .map((name) => readFileSync(`samples/${name}`, 'utf8')),
    fc.sample(wellFormed, { seed, numRuns: 2000 }),
    [WITH_DTD, WITH_DTD.replace(' standalone="yes"', '').replace('<!ENTITY port', '%more;$&')],
    [VALID],
  ];
  const stretchOf = (text) => text.slice(random(text.length)).slice(0, random(60));
  const tagOf = (text) => pick(text.match(/<\w[^<>]*(?:\/>|>[^<]*<\/\w+>)/g) ?? ['']);
  const changes = [
    (before, after) => before + pick(FRAGMENTS) + after,
    (before, after) => before + pick(FRAGMENTS) + after.slice(1),
    (before, after) => before + after.slice(1),
    (before, after) => before + after.slice(random(30)),
    (before, after) => before + stretchOf(pick(pick(families))) + after,
    (before, after) => before + stretchOf(before + after).repeat(pick([1, 1, 2, 200])) + after,
    (before, after) => pick([after, pick(FRAGMENTS) + before + after]),
    // These mostly leave it well-formed, for the validator to judge.
    (before, after) => before + after.replace('<', () => `${tagOf(before + after)}<`),
    (before, after) => before + after.replace(tagOf(after), ''),
  ];

  function damage(sound) {
    let text = sound;
    for (let left = pick([1, 1, 1, 2, 2, 3, 5]); left > 0; left--) {
      const at = random(text.length + 1);
      text = pick(changes)(text.slice(0, at), text.slice(at));
    }
    return text;
  }

  function document() {
    const bytes = Buffer.from(damage(pick(pick(families))));
    if (random(30) === 0) bytes[random(bytes.length)] = random(256);
    return random(30) === 0 ? bytes.subarray(0, random(bytes.length)) : bytes;
  }
  return { random, damage, document };
}
