/** Compares random XPath expressions with the JDK's javax.xml.xpath. Arguments: a count and a seed. */
import { execFileSync } from 'node:child_process';
import { Pace } from '../src/io/pace.ts';
import { TextSource } from '../src/io/text-source.ts';
import { readForQuery } from '../src/shape/query/document.ts';
import { runQuery } from '../src/shape/query/query.ts';
import { parseXPath } from '../src/shape/query/syntax.ts';

const count = Number(process.argv[2] ?? 5000);
let seed = Number(process.argv[3] ?? 1);

const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
const either = (...makers) => pick(makers)();
const word = (words) => pick(words.split(' '));

const TEXTS = ['1', '2', ' 3 ', '-2.5', '1e3', '+1', '-', 'x', 'a  b', '4500000000', 'i1 i3', ''];

let ids = 0;
function element(depth) {
  const child = () =>
    either(
      () => pick(TEXTS),
      () => word('<!--2--> <?p?>'),
      ...Array(3).fill(() => element(depth - 1)),
    );
  const name = word('a b');
  const content = depth > 0 ? [1, 2, 3, 4].map(child).join('') : pick(TEXTS);
  return `<${name} id="i${ids++}"${pick(['', ` n="${pick(TEXTS)}"`])}>${content}</${name}>`;
}

/**
 * The first rule of each ends the nesting. It avoids where the JDK departs from the specification:
 * the namespace axis, characters outside the BMP, and `name()` of nodes from a reverse axis.
 */
const GRAMMAR = {
  nodes: [
    '{start}{step}',
    '{start}{step}',
    '{start}{step}/{step}',
    '({nodes} | {nodes})',
    '({nodes})[{index}]',
    'id({text})',
  ],
  number: [
    '{numeral}',
    'count({nodes})',
    'sum({nodes})',
    'number({any})',
    '({any} {arithmetic} {any})',
    '(-{any})',
    '{rounding}({any})',
    'string-length({string})',
  ],
  string: [
    '{text}',
    'string({any})',
    'concat({any}, {any})',
    'substring({any}, {index}, {numeral})',
    'substring-before({any}, {any})',
    'substring-after({any}, {any})',
    'translate({any}, {any}, {any})',
    'normalize-space({any})',
    'name(({nodes})[1])',
  ],
  boolean: [
    '({any} {comparison} {any})',
    '({nodes} {comparison} {any})',
    '({any} {logic} {any})',
    'not({any})',
    'contains({any}, {any})',
    'starts-with({any}, {any})',
  ],
  any: ['{nodes}', '{number}', '{string}', '{boolean}', '{text}', '{numeral}'],
  step: [
    '{axis}::{test}',
    '{axis}::{test}',
    '{axis}::{test}[{position}]',
    '{axis}::{test}[{boolean}]',
    '{axis}::{test}[{nodes}][{position}]',
  ],
};
const WORDS = {
  start: ['', '/*/', '//*/', '//a/', '//@n/', '//text()/', '/*/*[2]//'],
  axis: 'ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling parent preceding preceding-sibling self'.split(
    ' ',
  ),
  test: '* * a b n node() node() text() comment()'.split(' '),
  index: ['1', '2', '3'],
  position: '1 2 last() position()>1 last()-1'.split(' '),
  numeral: '0 1 2 3 2.5 .5 0.1 7. 4500000000 1234567890123456 0.00000012'.split(' '),
  text: TEXTS.map((text) => `'${text}'`),
  arithmetic: '+ - * div mod'.split(' '),
  comparison: '= != < <= > >='.split(' '),
  logic: ['and', 'or'],
  rounding: ['floor', 'ceiling', 'round'],
};

const expand = (rule, depth) =>
  rule.replace(/\{(\w+)\}/g, (_, name) =>
    name in WORDS
      ? pick(WORDS[name])
      : expand(depth > 0 ? pick(GRAMMAR[name]) : GRAMMAR[name][0], depth - 1),
  );

/** It gives a string. Nodes are known by their number, and by the first and the last. */
function question() {
  const depth = pick([1, 2, 3]);
  if (pick([true, false])) return expand(`string({${word('number string boolean')}})`, depth);
  const nodes = expand('{nodes}', depth);
  return `concat(count(${nodes}), '|', (${nodes})[1], '|', (${nodes})[last()])`;
}

const xml = `<!DOCTYPE a [<!ATTLIST a id ID #IMPLIED>]>${element(3)}`;
const questions = Array.from({ length: count }, question);
const answers = execFileSync(
  'java',
  [
    '-Djdk.xml.xpathExprOpLimit=0',
    '-Djdk.xml.xpathExprGrpLimit=0',
    'scripts/lib/XPathAnswers.java',
  ],
  { input: [xml, ...questions].join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 },
).split('\n');

const pace = new Pace();
const document = await readForQuery(new TextSource(xml), {}, pace);
let different = 0;
for (const [i, expression] of questions.entries()) {
  const { value } = await runQuery({ document, syntax: parseXPath(expression), pace });
  if (value === answers[i] || answers[i] === 'refused') continue;
  different++;
  console.log(`${expression}\tours: ${value}\tJDK: ${answers[i]}`);
}
const refused = answers.filter((answer) => answer === 'refused').length;
console.log(`${xml}\nOf ${count} expressions, ${different} differ and the JDK refuses ${refused}.`);
if (different > 0) process.exitCode = 1;
