import assert from 'node:assert/strict';
import { xmlTrace } from '../../support/command';

describe('the formula guard in the CSV of events', () => {
  const FORMULAS = '<r><t>=1+1</t><t>x\n-y</t><t>-3</t></r>';
  const run = (input, ...flags) => xmlTrace(['events', '-', '--format', 'csv', ...flags], input);

  it('counts the cells that it changes', async () => {
    const { stdout, stderr, status } = await run(FORMULAS);
    assert.match(stdout, /,'=1\+1,.*,"x\n'-y",.*,-3,/s);
    assert.match(stderr, /warning: 2 cells got the formula guard.*--no-formula-guard/);
    assert.equal(status, 0);
  });

  it('can be turned off', async () => {
    const { stdout, stderr } = await run(FORMULAS, '--no-formula-guard');
    assert.match(stdout, /,=1\+1,.*,"x\n-y",.*,-3,/s);
    assert.equal(stderr, '');
  });

  it('says nothing if it changes nothing', async () =>
    assert.equal((await run('<r>-3</r>')).stderr, ''));
});
