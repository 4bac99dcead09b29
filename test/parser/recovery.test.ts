import assert from 'node:assert/strict';
import { EXPLANATIONS } from '../../src/diagnose/explain/explanations';
import { linesOf, problemsOf } from '../support/parse';

/** « and » mark the characters at fault. The codes follow in the same order. */
const FAULTS = {
  'a repeated attribute': ['<lamp on="1" «on="0"»/>', 'duplicate-attribute'],
  'the same attribute under two prefixes': [
    '<a xmlns:x="u" xmlns:y="u" x:k="1" «y:k="2"»/>',
    'duplicate-attribute',
  ],
  'a second root': ['<one/>\n«<two»/>\n<three/>', 'second-root'],
  'a bare ampersand': ['<q>fish «&» chips</q>', 'bare-ampersand'],
  'a bare "<"': ['<q>1 «<» 2</q>', 'bare-less-than'],
  'attributes that touch': ['<p x="1"«y»="2"/>', 'missing-space'],
  'an HTML entity': ['<q>«&copy;» 2026</q>', 'undeclared-entity'],
  'a control character': ['<q>1«\x1b»2</q>', 'illegal-character'],
  'an end tag without ">"': ['<a>\n <b><c>1</c>«</b»\n <b/>\n</a>', 'missing-bracket'],
  'a start tag without ">"': ['<a>\n «<b x="1"»\n  <c/>\n </b>\n</a>', 'missing-bracket'],
  'an empty tag without "/"': ['<a>\n «<b x="1">»\n <b x="2"/>\n</a>', 'unclosed-element'],
  'an end tag without "/"': ['<a>\n <b>1«<b>»\n <c/>\n</a>', 'missing-slash'],
  'no "="': ['<a «x»"1" y="2"/>', 'missing-equals'],
  'no closing quote': ['<a>\n <b x=«"1» y="2"/>\n</a>', 'missing-quote'],
  'no opening quote': ['<a x=«1"» y="2"/>', 'missing-quote'],
  'curly quotes': ['<a x=«“1”»/>', 'wrong-quote'],
  'two unclosed children': [
    '<day>\n  «<am>»\n  «<pm>»\n</day>',
    'unclosed-element',
    'unclosed-element',
  ],
  'an unclosed element among namesakes': [
    '<d>\n <d>\n  «<d>»\n   <x/>\n </d>\n</d>',
    'unclosed-element',
  ],
  'a misspelt end tag': ['<a><title>x«</titel>»<b/></a>', 'mismatched-tag'],
  'a stray end tag': ['<a>\n <b/>\n «</c>»\n</a>', 'stray-end-tag'],
  'an unclosed comment': ['<a>\n «<!-- note»\n <b/>\n</a>', 'unclosed-comment'],
  'an unclosed CDATA section': ['<a>\n <b>«<![CDATA[x»</b>\n <b/>\n</a>', 'unclosed-cdata'],
  'a file that is cut off': ['<a>\n <b>\n  <c>te«»', 'unexpected-end'],
  'a file that is cut off in "/>"': ['<a>\n <b c="1"/«»', 'unexpected-end'],
  'no ">" before a path': ['<a>\n «<dir»/usr</dir>\n</a>', 'missing-bracket'],
  'an end tag without "/" after lines of text': [
    '<a>\n  <b>one\ntwo\n«<b>»\n</a>',
    'missing-slash',
  ],
  'an early end of a root with prefixes': ['<a xmlns:p="u">\n  </a>«<p:b»/>\n</a>', 'second-root'],
  'no "=" in a later attribute': ['<a x="1"\n «y»"2" z="3"/>', 'missing-equals'],
  'no opening quote in a later attribute': ['<a x="1"\n y=«2 3"» z="3"/>', 'missing-quote'],
  'a quote inside a value': ['<a x="5«"» disk" y="2"/>', 'malformed-tag'],
  'no ">" before a URL': ['<a>\n «<url»http://a/</url>\n</a>', 'missing-bracket'],
  'a bare "<" in a URL': ['<a>\n <url>ht«<»tp://a/</url>\n</a>', 'bare-less-than'],
  'a misspelt start tag around its like': ['«<itmes>»\n <item/>\n</items>', 'mismatched-tag'],
  'a prefix that is used often': ['<«x:a»><x:b/><x:c/></x:a>', 'undeclared-prefix'],
  'three separate faults': [
    '<f>\n <in «on»/>\n <t>Q «&» A</t>\n «<hr>»\n</f>',
    'missing-value',
    'bare-ampersand',
    'unclosed-element',
  ],
};

describe('recovery', () => {
  for (const [title, [marked, ...codes]] of Object.entries(FAULTS)) {
    it(`blames ${title}`, async () => {
      const document = marked.replace(/[«»]/g, '');
      const problems = await problemsOf(document);
      const remarked = problems.reduceRight(
        (text, { start, end }) =>
          `${text.slice(0, start.offset)}«${text.slice(start.offset, end.offset)}»${text.slice(end.offset)}`,
        document,
      );
      assert.deepEqual([remarked, ...problems.map(({ code }) => code)], [marked, ...codes]);
    });
  }

  for (const [code, { examples = [] }] of Object.entries(EXPLANATIONS)) {
    for (const example of examples) {
      it(`gives ${code}, once, for ${JSON.stringify(example)}`, async () => {
        const problems = await problemsOf(Buffer.from(example, 'latin1'));
        assert.deepEqual(
          problems.map((problem) => problem.code),
          [code],
        );
      });
    }
  }

  it('reads on as the author meant', async () => {
    const meant = await linesOf('<a><b x="1" y="2">t</b><c/></a>');
    for (const broken of [
      '<a><b x="1 y="2">t</b><c/></a>',
      '<a><b x="1" y="2"t</b><c/></a>',
      '<a><b x="1" y="2">t</B><c/></a>',
    ]) {
      assert.deepEqual(
        (await linesOf(broken)).filter((line) => !line.startsWith('fatalError')),
        meant,
      );
    }
  });

  it('points to the other place', async () => {
    const [{ related }] = await problemsOf('<a>\n<title>x</titel></a>');
    assert.deepEqual(
      [related.start.line, related.start.column, related.message],
      [2, 1, 'The start tag is here'],
    );
  });

  it('names an invisible character', async () => {
    assert.match((await problemsOf('<a>\x1a</a>'))[0].message, /U\+001A \(substitute\)/);
    assert.match((await problemsOf('<a\u00a0b="1"/>'))[0].message, /U\+00A0 \(no-break space\)/);
  });
});
