import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { withEdits } from '../../src/diagnose/fixes/fix';
import { fixAllIn } from '../../src/diagnose/fixes/fix-all';
import { Fixes } from '../../src/diagnose/fixes/fixes';
import { pass } from '../../src/trace/pass';
import { check } from '../support/documents';
import {
  assertBalanced,
  callsOf,
  edited,
  finished,
  problemsOf,
  recordingReader,
  sourceOf,
  traceOf,
} from '../support/parse';

const conflict = (ours, theirs, base?) =>
  `\n<<<<<<< HEAD\n${ours}\n${base ? `||||||| base\n${base}\n` : ''}=======\n${theirs}\n>>>>>>> topic\n`;
const bytes = (text) => Buffer.from(text, 'latin1');
const DECLARATION = '<?xml version="1.0"?>';
const WARNING = '<br />\n<b>Warning</b>: no key in <b>a.php</b> on line <b>3</b><br />\n';

const CAUSES = {
  'merge-conflict': [
    `<r>${conflict('<a/>', '<b/>').replaceAll('\n', '\n  ')}</r>`,
    `<r>${conflict('<a v="1', '<a v="2')}"/></r>`,
    `<r><![CDATA[${conflict('a]]>', 'b]]>')}</r>`,
    `<r>${conflict('<a n="1"/>', '<a n="2"/>')}</r>`,
    `<r>${conflict('<a/>', '<b/>', '<c/>')}</r>`.replaceAll('\n', '\r\n'),
    `<r>${conflict('<a n="1">', '<a n="2">', '<a>')}</a></r>`,
    `<r><a id="x"${conflict('n="1"', 'n="2"')}m="3"/></r>`,
    `<r><a${conflict('n="1">x</a>', 'n="2">y</a>')}</r>`,
    `<r>${conflict('<a n="1"', '<a n="2"')}m="3"/></r>`,
    `<r d="M0${conflict('L1', 'L2')}z"/>`,
    `<r d="M0${conflict('L1"', 'L2"')}/>`,
    `<r>${conflict('<!-- one', '<!-- two')}--></r>`,
    `<r><!--${conflict('a -- b', 'c')}--></r>`,
    `<!DOCTYPE r [${conflict('<!ENTITY e "1">', '<!ENTITY e "2">')}]><r/>`,
    `${conflict(DECLARATION, DECLARATION).slice(1)}<r/>`,
    conflict(`${DECLARATION}\n<r>1</r>`, `${DECLARATION}\n<r>2</r>`).slice(1),
    `${DECLARATION}${conflict('<r v="1">', '<r v="2">')}</r>`,
  ],
  'html-page': [
    '<h1>Not Found</h1><p>No such page.<hr>',
    '<!DOCTYPE html><title>a</title><p>b</p>',
    '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN">\n<html><body><p>Gone<hr></body></html>',
    '<!doctype html><html lang=en><meta charset=utf-8><p>a&nbsp;b<script>1<2&&3</script>',
    '<html>\n<head><title>502</title></head>\n<body><hr><center>proxy</center><br></body>\n</html>',
    '<!DOCTYPE html>\n<html><body><input disabled><br></body></html>',
  ],
  'not-xml': [
    '{"body": "<a>R & D</b>"}',
    '\n[{"a": 1}]',
    'Access denied\n',
    'id,name\n1,Ann & Bo\n',
    '%PDF-1.7\n<< /Type /Page >>',
    gzipSync('<a/>').toString(),
    bytes('PK\x03\x04\x14\0\0\0[Content_Types].xml\xff<\x01'),
    bytes('\x89PNG\r\n\x1a\n\0\0\0\rIHDR<'),
    bytes('\xff\xd8\xff\xe0\0\x10JFIF\0\x01'),
    bytes('\x03\0\x08\0\x9c\x04\0\0\x01\0\x1c\0'),
    bytes('\x7fELF\x02\x01\x01\0\0\0<\0\xfe'),
  ],
  'extra-output': [
    `Warning: no key in <b>a.php</b><br>\n${DECLARATION}<r/>`,
    `<br>\n<b>Warning</b>: no key<br>\n${DECLARATION}<r/>`,
    'HTTP/1.1 200 OK\r\nLink: <next>\r\n\r\n<r/>',
    '<r/>\n<script>a<b</script><div>x<br></div>',
    `${WARNING}${DECLARATION}\n<r/>`,
    `${WARNING}${WARNING}<r/>`,
    `<r/>\n${WARNING}`,
    `HTTP/1.1 200 OK\r\nServer: x\r\n\r\n${DECLARATION}<r/>`,
  ],
  'several-documents': [
    `${DECLARATION}\n<g n="1"/>\n`.repeat(3),
    `${DECLARATION}\n<!DOCTYPE g>\n<g/>\n`.repeat(3),
    '2026-01-02 10:00:00 INFO <e/>\n'.repeat(3),
  ],
  'template-code': [
    '<r><{{ t }} n="1">x</{{ t }}></r>',
    '<r><% if a %><a><% else %><a n="1"><% end %></a></r>',
    '<r>\n{% if n < 5 && m %}<a/>{% endif %}\n</r>',
    '{% for a in b %}<a {% if c %}selected{% endif %} n="{{ d["e"] }}"/>{% endfor %}',
    '<%@ Control Language="C#" %>\n<asp:Label Text="<%# Eval("a") %>" /><br><%= b %>&nbsp;',
    '<r><% if (a < b) { %><a n=<%= c %>/><% } %></r>',
    '<r><a n="<?php echo "b" ?>"/><?= $c ?></r>',
    '<r><#list a as b><@c d=b/></#list></r>',
    '<r><a {{#b}}n="1"{{/b}}/>{{#if (a < b)}}</r>',
    '@model Shop\n<ul>@for (var i = 0; i < 3; i++) {<li>@i<br></li>}</ul>',
    '<iscontent type="text/html">\n<isif condition="${a && b}"><p/><iselse><br></isif>',
  ],
};

const ESCAPED = [
  ['<a n=\\" 1\\"/>', '<a n=" 1"/>'],
  ['<a n=\\"1\\">\\n<b m=\\"x y\\"/>\\n</a>', '<a n="1">\n<b m="x y"/>\n</a>'],
  ['"<?xml version=\\"1.0\\"?>\\n<a>x<\\/a>"', `${DECLARATION}\n<a>x</a>`],
  ['<?xml version=\\"1.0\\"?>\\n<a/>', `${DECLARATION}\n<a/>`],
  ['&lt;a n=&quot;1&quot;&gt;&amp;amp;&lt;/a&gt;', '<a n="1">&amp;</a>'],
  ['\\u003ca\\u003ex\\u003c/a\\u003e', '<a>x</a>'],
  ['%3Ca+n%3D%221%22%2F%3E', '<a n="1"/>'],
  ['"<a n=""1"" m=""""/>"', '<a n="1" m=""/>'],
  ["'<a/>'", '<a/>'],
];

const codesOf = async (input) => (await problemsOf(input)).map(({ code }) => code);

async function offered(text) {
  const [{ edits }] = await new Fixes(sourceOf(text)).for((await problemsOf(text))[0]);
  assert.deepEqual((await fixAllIn(sourceOf(text), {})).edits, []);
  return withEdits(text, edits);
}

describe('one cause', () => {
  const all = Object.entries({ ...CAUSES, 'escaped-document': ESCAPED.map(([text]) => text) });
  for (const [code, inputs] of all) {
    for (const input of inputs) {
      it(`gives ${code} once, in any chunks, for ${JSON.stringify(String(input))}`, async () => {
        assert.deepEqual(await codesOf(input), [code]);
        const { reader, calls } = recordingReader();
        const chunks = Array.from({ length: input.length }, (_, i) => input.slice(i, i + 1));
        await reader.parse(Readable.from(chunks));
        assert.deepEqual(calls, callsOf(input));
        assertBalanced(calls);
      });
    }
  }

  it('gives the same callbacks in any chunks for any mixture of causes', () => {
    const texts = all.flatMap(([, inputs]) => inputs).filter((each) => typeof each === 'string');
    const piece = fc
      .tuple(fc.constantFrom(...texts), fc.nat(60), fc.nat(200))
      .map(([text, from, length]) => text.slice(from > 30 ? 0 : from, from + length));
    return check(
      fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 4 }), async (pieces) => {
        const text = pieces.join('');
        const { reader, calls } = recordingReader();
        await reader.parse(Readable.from(text.split('')));
        assert.deepEqual(calls, callsOf(text));
        assertBalanced(calls);
      }),
      400,
    );
  });

  it('offers what was meant, but never unseen', async () => {
    for (const [text, meant] of ESCAPED) assert.equal(await offered(text), meant);
    assert.equal(await offered(`${WARNING}${DECLARATION}<r/>`), `${DECLARATION}<r/>`);
    assert.equal(await offered('HTTP/1.1 200 OK\n\n<r/>'), '<r/>');
  });

  it('names the way to read many roots', async () => {
    for (const text of ['<e/><e/><e/>', CAUSES['several-documents'][0]])
      assert.match((await problemsOf(text))[0].message, /--fragment/);
  });

  it('accuses no well-formed document', async () => {
    for (const text of [
      `<r><!--${conflict('a', 'b')}--><![CDATA[${conflict('a', 'b')}]]>\n=======\n</r>`,
      '<!DOCTYPE html><html><body>{% if a %}{{ b }}<?php c ?></body></html>',
      '<r n="\\">&lt;a&gt;\\n</r>',
    ])
      assert.deepEqual(await codesOf(text), []);
  });

  it('leaves real faults beside it to be found', async () => {
    assert.deepEqual(await codesOf('<r><%= a %><b>x</r>'), ['template-code', 'unclosed-element']);
    const twice = conflict('<a>', '<a n="2">') + '</a>' + conflict('1', '2');
    assert.deepEqual(await codesOf(`<r>${twice}& </r>`), [
      'merge-conflict',
      'merge-conflict',
      'bare-ampersand',
    ]);
    assert.deepEqual(await codesOf('<r><%= a %><name>R & D</nmae></r>'), [
      'template-code',
      'bare-ampersand',
      'mismatched-tag',
    ]);
    assert.deepEqual(await codesOf('<r n=\\"1\\">& </r>'), ['escaped-document', 'bare-ampersand']);
    assert.deepEqual(await codesOf(`${WARNING}${DECLARATION}<r>& </r>`), [
      'extra-output',
      'bare-ampersand',
    ]);
  });

  it('is the same after an edit as when read afresh', async () => {
    const rows = '<a>x</a>\n'.repeat(2500);
    const text = `<r>${rows}${conflict(rows, rows)}${rows}<%= a %>${rows}<%= b %></r>`;
    const trace = await traceOf(text);
    for (const part of ['<a>x</a>', '<<<<<<< HEAD', '=======', '>>>>>>> topic', '<%= a %>']) {
      const from = text.indexOf(part);
      const edit = { from, to: from + part.length, text: '' };
      const next = await finished(edited(trace, text, edit));
      assert.deepEqual(await next.problems(), await problemsOf(withEdits(text, [edit])));
    }
  });
});

describe('recovery', () => {
  const FAULTS = [
    (a, b) => `${a}\x01${b}`,
    (a, b) => `${a}&#0;${b}`,
    (a, b) => `&#${a};&${b};`,
    (a, b) => `${a} & ${b}`,
    (a, b) => `${a} < ${b}`,
    (a, b) => `${a}<${b}`,
    (a, b) => `${a}]]>${b}`,
    (a, b) => `${a}</x>${b}`,
    (a, b) => `<![CDAT[${a}]]>${b}`,
    (a, b) => `${a}<![CDATA[${b}`,
    (a, b) => `${a}<!-- ${b}`,
    (a, b) => `${a}<?pi ${b}`,
    (a, b) => `<% ${a} %>${b}`,
    (a, b) => conflict(a, b),
    (a, b) => `${conflict(`<i>${a}`, `<i>${b}`)}</i>`,
    (a, b) => `<i${conflict(`n="1">${a}</i>`, `n="2">${b}</i>`)}`,
  ];

  it('drops no text', () =>
    check(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...FAULTS), { minLength: 1, maxLength: 4 }),
        fc.constantFrom('</r>', '', '<v>w8x <y w9x'),
        async (faults, end) => {
          const rows = faults.map((fault, i) => `<v>${fault(`w${i}a`, `w${i}b`)}</v>\n`);
          const document = `<r>\n${rows.join('')}${end}`;
          let heard = '';
          const hear = (text) => (heard += text);
          const listener = {
            handler: {
              characters: hear,
              comment: hear,
              processingInstruction: (_, data) => hear(data),
            },
            onUnread() {},
          };
          for await (const _ of pass(sourceOf(document), {}, listener));
          for (const word of document.match(/w\d\w/g)) assert.ok(heard.includes(word), word);
        },
      ),
      300,
    ));
});
