import assert from 'node:assert/strict';
import { Pace } from '../../../src/io/pace';
import { TextSource } from '../../../src/io/text-source';
import { readForQuery } from '../../../src/shape/query/document';
import { runQuery } from '../../../src/shape/query/query';
import { parseXPath } from '../../../src/shape/query/syntax';

async function run(text, expression) {
  const document = await readForQuery(new TextSource(text), {}, new Pace());
  return runQuery({ document, syntax: parseXPath(expression), pace: new Pace() });
}

/** Nodes are given as the last steps of their paths. */
function gives(text, cases) {
  for (const [expression, expected] of cases)
    it(expression.slice(0, 80), async () => {
      const { value, matches } = await run(text, expression);
      const steps = Array.from({ length: matches?.count ?? 0 }, (_, row) =>
        matches.at(row).path.split('/').at(-1).replace('[1]', ''),
      );
      assert.deepEqual(matches ? steps : value, expected);
    });
}

describe('XPath 1.0', () => {
  describe('writes numbers', () =>
    gives('<r id="1234567890123456"><s>4000000000</s><s>500000000</s></r>', [
      ['concat("total ", sum(//s))', 'total 4500000000'],
      ['string(r/@id + 0)', '1234567890123456'],
      ['string(1 div 3)', '0.3333333333333333'],
      ['string(0.1 + 0.2)', '0.30000000000000004'],
      ['string(-15 div 100000000)', '-0.00000015'],
      ['string(1500000000000 * 1000000000000)', '1500000000000000000000000'],
      ['concat(-0, " ", 1 div 0, " ", -1 div 0, " ", 0 div 0)', '0 Infinity -Infinity NaN'],
      ['string-length(10000000000)', 11],
      ['contains(sum(//s), "e")', false],
    ]));

  describe('reads numbers', () =>
    gives('<r><a>1e3</a><b> 1000\n</b><c>-</c><d/><e>1000.</e></r>', [
      ...['1e3', '+1', '-', '.', '', '0x10', 'Infinity', '- 1', '1\u00a0'].map((text) => [
        `number("${text}")`,
        NaN,
      ]),
      ['number(" -.5 ")', -0.5],
      ['number("0.1234567890123456789") = 0.12345678901234568', true],
      ['r/*[. = 1000]', ['b', 'e']],
      ['r/*[. != 1000]', ['a', 'c', 'd']],
      ['r/*[. > "999"]', ['b', 'e']],
      ['r/*[number() >= ../*]', ['b', 'e']],
      ['sum(r/a | r/b)', NaN],
      ['sum(r/b | r/e)', 2000],
      ['-r/a', NaN],
    ]));

  describe('calculates and compares', () =>
    gives('<r><a>1</a><a>2</a><b>2</b><b>x</b></r>', [
      ['1 + 2 * 3 - 8 div 2 div 2', 5],
      ['concat(5 mod -2, -5 mod 2, --"3")', '1-13'],
      ['concat(round(2.5), round(-2.5), round(0.49999999999999994))', '3-20'],
      ['1 div round(-0.2)', -Infinity],
      ['3 > 2 > 1', false],
      ['1 or 0 and 0', true],
      ['//a = //b and //a != //a and //a < //b', true],
      ['//a > //b or //a[1] != //a[1] or //none != //a or //none = //none', false],
      ['//none = false() and //b[2] >= true() and "x" = true() and "2" > true()', true],
      ['"1.0" = 1 and "1.0" != "1"', true],
      [Array(20_000).fill(1).join('+'), 20_000],
    ]));

  describe('has string functions', () =>
    gives('<r xml:lang="en-GB"><a xml:lang="" xml:id="i"/><b k="1"/></r>', [
      ['substring("12345", 1.5, 2.6)', '234'],
      ['substring("12345", 0, 3)', '12'],
      ['substring("12345", 0 div 0, 3)', ''],
      ['substring("12345", 1, 0 div 0)', ''],
      ['substring("12345", -42, 1 div 0)', '12345'],
      ['substring("12345", -1 div 0, 1 div 0)', ''],
      ['substring("12345", -1 div 0)', '12345'],
      ['substring("12345", 1, -1)', ''],
      ['concat(substring("a😀b", 2, 1), string-length("a😀b"))', '😀3'],
      ['translate("--a😀a--", "a😀a-", "😀bc")', '😀b😀'],
      ['normalize-space(" a \t b\u00a0 ")', 'a b\u00a0'],
      ['concat(substring-before("a/b/c", "/"), substring-after("a/b/c", "/"))', 'ab/c'],
      ['concat(substring-before("a", ""), "|", substring-after("a", ""))', '|a'],
      ['//*[lang("EN")] | //@k[lang("en-gb")] | //a[lang("e")]', ['r', 'b', '@k']],
      ['id(" x i i ")', ['a']],
    ]));

  const TREE = '<r><a/>t<b xmlns:p="u" m="1" n="2"><c><d/></c><?x y?></b><e/></r>';
  for (const origin of ['//@m', '//b/namespace::p'])
    describe(`walks each axis from ${origin}`, () =>
      gives(TREE, [
        [`${origin}/following::*`, ['c', 'd', 'e']],
        [`${origin}/following::node()[1]`, ['c']],
        [`${origin}/preceding::node()`, ['a', 'text()']],
        [`${origin}/preceding::node()[1]`, ['text()']],
        [`${origin}/ancestor::*`, ['r', 'b']],
        [`${origin}/ancestor-or-self::node()[2]`, ['b']],
        [`${origin}/..`, ['b']],
        [`count(${origin}/self::node() | ${origin}/descendant-or-self::node())`, 1],
        ...'self::* node() descendant::node() @* namespace::* following-sibling::node() preceding-sibling::node()'
          .split(' ')
          .map((step) => [`${origin}/${step}`, []]),
      ]));

  describe('counts positions', () =>
    gives(TREE, [
      ['//*[1]', ['r', 'a', 'c', 'd']],
      ['//*[position() = last()]', ['r', 'c', 'd', 'e']],
      ['//*[count(*[last()]) + 1]', ['a', 'b', 'd']],
      ['(//*)[last()]', ['e']],
      ['//e/preceding::*[not(*)][2]', ['a']],
      ['(//e/preceding::*)[2]', ['b']],
      ['//*[preceding-sibling::*[2]]', ['e']],
      ['//*[1.5]', []],
      [
        '//b/node() | //b/@n | //b/namespace::*',
        ['namespace::p', 'namespace::xml', '@n', 'c', 'processing-instruction()'],
      ],
      ['name(//processing-instruction("x"))', 'x'],
    ]));

  describe('gives each element its namespace nodes', () =>
    gives('<r xmlns="d" xmlns:p="1"><a xmlns="" xmlns:p="2"><b/></a></r>', [
      ['count(//namespace::*)', 7],
      ['concat(r/namespace::p, //b/namespace::p, name(//b/namespace::*[. = 2]))', '12p'],
    ]));

  it('warns of a number that lost digits, and of no other', async () => {
    const text = '<r><a id="9007199254740993"/><b id="9007199254740994"/></r>';
    for (const expression of ['//a[@id > 1]', '//b[@id = 9007199254740993]', 'sum(//@id)'])
      assert.match((await run(text, expression)).warning, /^9007199254740993 .* 9007199254740992/);
    for (const expression of ['//*[@id = "9007199254740993"]', '//b[@id = 9007199254740994]'])
      assert.equal((await run(text, expression)).warning, undefined);
  });
});
