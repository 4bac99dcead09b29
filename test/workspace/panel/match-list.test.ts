import assert from 'node:assert/strict';
import { Bench, subjectOf, until } from './bench';

describe('the value of a query in the panel', () => {
  let bench;
  beforeEach(() => (bench = new Bench()));
  afterEach(() => bench.state.dispose());

  async function statusOf(expression) {
    bench.activate(subjectOf('ids', '<r id="9007199254740993"/>'));
    await bench.ask('query', expression);
    await until(() => !bench.status.query.isRunning);
    return bench.status.query;
  }

  it('has no exponent', async () => {
    const { value, warning } = await statusOf('1 div 10000000');
    assert.deepEqual([value, warning], [{ type: 'number', text: '0.0000001' }, undefined]);
  });

  it('comes with a warning if a number lost digits', async () =>
    assert.match((await statusOf('r/@id + 0')).warning, /^9007199254740993 has more digits/));
});
