import assert from 'node:assert/strict';
import { Scanner, Token } from '../../src/parser/engine';
import { SaxTrace } from '../../src/trace/engines/sax';
import { STRICT_SAX } from '../../src/trace/sax-settings';
import { edited, finished, problemsOf, sourceOf, traceOf } from '../support/parse';

const chain = (length, copies) =>
  `<!DOCTYPE r [<!ENTITY e0 "">${Array.from({ length }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(copies)}">`).join('')}]>`;

const saxProblems = async (document, limits) =>
  (await finished(new SaxTrace(sourceOf(document), 'sax2', STRICT_SAX, limits))).problems();

/** A document just past the limit, and the value that lets it through. */
const PAST = {
  maxDepth: [`${'<a>'.repeat(10_001)}${'</a>'.repeat(10_001)}`, 10_001],
  maxAttributes: [`<a ${Array.from({ length: 10_001 }, (_, i) => `a${i}=""`).join(' ')}/>`, 10_001],
  maxEntityDepth: [`${chain(40, 1)}<r>&e40;</r>`, 41],
};

function assertOneLimit(problems, option) {
  assert.deepEqual(
    problems.map(({ code }) => code),
    ['limit'],
  );
  assert.match(problems[0].message, new RegExp(`limit.*${option}`));
}

describe('limits', () => {
  for (const [option, [document, enough]] of Object.entries(PAST)) {
    it(`${option} gives one error, and can be raised`, async () => {
      assertOneLimit(await problemsOf(document), option);
      assert.deepEqual(await problemsOf(document, { [option]: enough }), []);
    });
  }

  for (const use of ['<r>&e12;</r>', '<r a="&e12;"/>']) {
    it(`stops entities that multiply, even empty ones, in ${use}`, async () => {
      assertOneLimit(await problemsOf(chain(12, 10) + use), 'maxEntityText');
    });
  }

  it('judges entities anew when an edit changes how much text comes before them', async () => {
    const options = { maxEntityText: 1000, pageSize: 2 };
    const head = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(1000)}">]><r><a/><a>`;
    const padding = 'y'.repeat(5000);
    const tail = `</a>${'<b/>'.repeat(20)}${'&e;'.repeat(300)}</r>`;
    const after = async (document, change) => {
      const trace = await traceOf(document, options);
      return (await finished(edited(trace, document, { from: head.length, ...change }))).problems();
    };
    assertOneLimit(
      await after(head + padding + tail, { to: head.length + padding.length, text: '' }),
      'maxEntityText',
    );
    assert.deepEqual(await after(head + tail, { to: head.length, text: padding }), []);
  });

  for (const opener of ['<a b="', '<a><!--', '<?p ', "<!DOCTYPE a [<!ENTITY e '"]) {
    it(`refuses endless markup with ">" after ${opener} without taking it in`, () => {
      const scanner = new Scanner({ maxMarkupLength: 4e6 });
      scanner.write(opener);
      while (scanner.problems.length === 0)
        if (scanner.step() === Token.Starved) scanner.write('a > b '.repeat(5000));
      assertOneLimit(scanner.problems, 'maxMarkupLength');
      assert.ok(scanner.length < 1e6, `${scanner.length} characters were buffered`);
    });
  }

  it('bounds markup, but not text', async () => {
    const long = 'x'.repeat(2000);
    const limits = { maxMarkupLength: 1000 };
    for (const markup of [`<!--${long}-->`, `<?p ${long}?>`, `<b c="${long}"/>`]) {
      assertOneLimit(await problemsOf(`<a>${markup}</a>`, limits), 'maxMarkupLength');
      assertOneLimit(await saxProblems(`<a>${markup}</a>`, limits), 'maxMarkupLength');
    }
    assert.deepEqual(await problemsOf(`<a>${long}<![CDATA[${long}]]></a>`, limits), []);
    assert.deepEqual(await saxProblems(`<a>${long}<![CDATA[${long}]]></a>`, limits), []);
  });

  for (const option of ['maxDepth', 'maxAttributes']) {
    it(`${option} also holds around sax`, async () =>
      assertOneLimit(await saxProblems(PAST[option][0]), option));
  }
});
