import assert from 'node:assert/strict';
import { Cancelled, Pace } from '../../../src/io/pace';
import { TextSource } from '../../../src/io/text-source';
import { readForQuery } from '../../../src/shape/query/document';
import { runQuery } from '../../../src/shape/query/query';
import { parseXPath } from '../../../src/shape/query/syntax';
import { xpathOf } from '../../../src/trace/listing/xpath';
import { Snapshot } from '../../../src/trace/snapshot';
import { xmlTrace } from '../../support/command';

const read = (text, options = {}, most = undefined) =>
  readForQuery(new TextSource(text), options, new Pace(), most);
const run = (document, expression, more = {}) =>
  runQuery({ document, syntax: parseXPath(expression), pace: new Pace(), ...more });
const all = ({ matches }) => Array.from({ length: matches.count }, (_, row) => matches.at(row));
const values = async (text, expression, more = {}) =>
  all(await run(await read(text), expression, more)).map(({ value }) => value);

const EVERY_KIND = `<!DOCTYPE r [<!--no--><!ENTITY e "E<i/>"><!ATTLIST b k ID #IMPLIED d CDATA "D">]><?p q?>
<r xmlns:n="urn:n" n:a = '1'><![CDATA[x]]>&amp;y<![CDATA[z]]><!--c--><b k="one"/>&e;</r>`;

describe('XPath', function () {
  it('places every kind of node', async () => {
    const found = all(await run(await read(EVERY_KIND), '//@* | /r/namespace::n | //node() | /'));
    assert.deepEqual(
      found.map((m) => [m.type, m.path, m.value, EVERY_KIND.slice(m.start.offset, m.end.offset)]),
      [
        ['root', '/', 'x&yzE', EVERY_KIND],
        ['instruction', '/processing-instruction()[1]', 'q', '<?p q?>'],
        ['element', '/r', 'x&yzE', EVERY_KIND.split('\n')[1]],
        ['namespace', '/r/namespace::n', 'urn:n', 'xmlns:n="urn:n"'],
        ['attribute', '/r/@n:a', '1', "n:a = '1'"],
        ['text', '/r/text()[1]', 'x&yz', '<![CDATA[x]]>&amp;y<![CDATA[z]]>'],
        ['comment', '/r/comment()[1]', 'c', '<!--c-->'],
        ['element', '/r/b[1]', '', '<b k="one"/>'],
        ['attribute', '/r/b[1]/@k', 'one', 'k="one"'],
        ['attribute', '/r/b[1]/@d', 'D', '<b k="one"/>'],
        ['text', '/r/text()[2]', 'E', '&e;'],
        ['element', '/r/i[1]', '', '&e;'],
      ],
    );
  });

  it('gives numbers, strings and booleans', async () => {
    const document = await read(EVERY_KIND);
    for (const [expression, value] of [
      ['count(//*) div 2', 1.5],
      ['name(id("one"))', 'b'],
      ['count(/node()) * -1', -2],
      ['r/b and div', false],
    ])
      assert.deepEqual(await run(document, expression), { value });
  });

  it('gives each node once and in order, where steps reach it many times', async () => {
    const document = await read(
      '<r><a k="1"><b/>t<a><b/><b k="2"/></a></a><!--c--><a>u<b/></a></r>',
    );
    for (const [path, expected] of [
      ['//b/..', '/r/a[1] /r/a[1]/a[1] /r/a[2]'],
      ['//a//b[1]/ancestor::*[last()]/a', '/r/a[1] /r/a[2]'],
      ['//@k/../following-sibling::node()[1] | /r/..', '/ /r/comment()[1]'],
      ['(//a)[2]//@k', '/r/a[1]/a[1]/b[2]/@k'],
      ['//text()/preceding::b[1]/../@k', '/r/a[1]/@k'],
    ]) {
      const paths = all(await run(document, path)).map((match) => match.path);
      assert.equal(paths.join(' '), expected);
      assert.deepEqual(await run(document, `count(${path})`), { value: paths.length });
    }
  });

  it('matches default namespaces, and binds prefixes', async () => {
    const text = `<r xmlns="urn:d" xmlns:p="urn:p"><a k="0">1</a><a xmlns="">2</a><p:a>3</p:a></r>`;
    assert.deepEqual(await values(text, '/r/a'), ['1', '2']);
    assert.deepEqual(await values(text, '//a[2] | //a/@k | //p:*'), ['0', '2', '3']);
    assert.deepEqual(await values(text, '//p:a', { namespaces: new Map([['p', 'urn:d']]) }), ['1']);
    assert.deepEqual(await values(text, '//a', { namespaces: new Map([['', '']]) }), ['2']);
  });

  it('selects just the node of a copied path, and of its own', async () => {
    let seed = 7;
    const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
    const element = (depth) => {
      const name = pick(['a', 'a', 'b', 'p:a']);
      const binding = pick(['', '', ' xmlns=""', ' xmlns="urn:1"', ' xmlns:p="urn:1"']);
      const child = () => pick([0, 0, 't&lt;', '<![CDATA[c]]>', '<!--c-->']) || element(depth - 1);
      const content = depth > 0 ? [1, 2, 3, 4].map(child).join('') : '';
      return `<${name}${binding}${pick(['', ' k="1"', ' p:k="2"'])}>${content}</${name}>`;
    };
    for (let round = 0; round < 12; round++) {
      const text = `<r xmlns:p="urn:2"${pick(['', ' xmlns="urn:3"'])}>${element(3)}${element(2)}</r>`;
      const document = await read(text);
      for (const match of all(await run(document, '//node() | //@*')))
        assert.deepEqual(all(await run(document, match.path)), [match]);
      const trace = await new Snapshot(new TextSource(text), 'builtin', {}).finish();
      for (const event of await trace.events(0)) {
        if (event.tag !== 'open' && event.kind !== 'comment' && event.kind !== 'text') continue;
        const path = await xpathOf(trace, event, new Pace());
        const found = all(await run(document, path));
        assert.equal(found.length, 1, path);
        const [{ start, end }] = found;
        assert.ok(start.offset <= event.start.offset && event.end.offset <= end.offset, path);
        if (event.kind !== 'text') assert.equal(start.offset, event.start.offset, path);
      }
    }
  });

  for (const [expression, place, says] of [
    ['//a[contans(., 1)]', 'contans', /no function "contans". Did you mean "contains"/],
    ['//a[ends-with(., 1)]', 'ends-with', /XPath 2.0.*Use substring/],
    ['//a[@k eq 1]', 'eq', /XPath 2.0.*Use =/],
    ['for $a in //a return 1', 'for', /XPath 2.0/],
    ['//a/name()', 'name', /function as a step/],
    ['//*:a', '*:', /local-name/],
    ['//none[q:a]', 'q', /does not declare the prefix "q"/],
    ['//a[1', '[', /no closing "]"/],
    ['//a[.="x]', '"', /no closing "/],
    ['//a/', '', /ends too soon/],
    ['1 + last()', 'last', /belongs in a predicate/],
    ['count(1)', 'count(1)', /takes nodes/],
    ['not()', 'not()', /takes 1 argument, not 0/],
    ['//decendant::a', 'decendant', /"descendant"/],
    ['/r/titel/x', '/titel', /"\/r" matches 1 node, but .* Did you mean "title"/],
    ['//title[@k=2]', '[@k=2]', /matches 2 nodes, but/],
    ['/title', '/title', /There is one at "\/r\/title\[1\]"/],
    ['//x', '//x', /Did you mean "p:x"/],
  ])
    it(`explains ${expression}`, async () => {
      const document = await read('<r xmlns="urn:d"><title/><title/><p:x xmlns:p="urn:p"/></r>');
      const { message, from, to } = await (async () => run(document, expression))().then(
        ({ whyEmpty }) => whyEmpty,
        ({ remark }) => remark,
      );
      assert.match(message, says);
      assert.equal(expression.slice(from, to), place);
    });

  it('can be cancelled, and has a time limit', async () => {
    const document = await read(`<r>${'<a/>'.repeat(3000)}</r>`);
    // The first breath comes before the evaluation, and the second during it.
    let breaths = 0;
    const pace = new Pace({ onBreath: () => void (++breaths > 1 && pace.cancel()) });
    await assert.rejects(run(document, '//a[count(//a[count(//a) > 1]) > 1]', { pace }), Cancelled);
    await assert.rejects(
      run(document, '//a[count(//a) > 1]', { mostSeconds: 0 }),
      /limit of 0 seconds/,
    );
    assert.deepEqual(await run(document, 'count(//a)'), { value: 3000 });
  });

  it('warns of a calculation whose result has too many digits, and of no other', async () => {
    const document = await read('<r><s>9007199254740991</s><s>2</s></r>');
    for (const expression of ['sum(//s)', '//s[1] + 2'])
      assert.match((await run(document, expression)).warning, /last digits may be wrong/);
    for (const expression of ['//s[1] - 2', '1 div 0'])
      assert.equal((await run(document, expression)).warning, undefined);
  });

  it('states its size limit', () =>
    assert.rejects(read('<r>long enough</r>', {}, 5), /limit of 5 characters.*records --path/));

  it('has an output and a status for each outcome of the command', async () => {
    const node = `{"type":"attribute","path":"/a/@k","value":"1","start":{"line":1,"column":4},"end":{"line":1,"column":9}}\n`;
    for (const [text, args, status, out, says] of [
      ['<a k="1"/>', ['//@k', '--format', 'jsonl'], 0, node, /^$/],
      ['<a/>', ['0 div 0', '--format', 'jsonl'], 0, '{"type":"number","value":"NaN"}\n', /^$/],
      ['<!DOCTYPE a SYSTEM "a"><a>&e;\n</a>', ['/a'], 0, '1:24\t/a\t&e;\\n\n', /kept as written/],
      ['<a xmlns="u"/>', ['/q:a/b', '--ns', 'q=u'], 0, '', /matches nothing/],
      ['<a/>', ['1 div 10000000'], 0, '0.0000001\n', /^$/],
      ['<a>9007199254740993</a>', ['a + 0'], 0, '9007199254740992\n', /993 has more digits/],
      ['<a>', ['/a'], 1, '', /error/],
      ['<a/>', ['/a['], 2, '', /\n {4}\/a\[\n {7}\^\n$/],
      ['<a/><a/>', ['/a', '--fragment'], 2, '', /one root element/],
    ]) {
      const result = await xmlTrace(['query', '-', ...args], text);
      assert.match(result.stderr, says);
      assert.deepEqual([result.status, result.stdout], [status, out]);
    }
  });
});
