import assert from 'node:assert/strict';
import { lineOf, wordsOf } from '../../../src/handlers/run/command-line';
import { FieldReplay } from '../../../src/handlers/run/field-replay';

describe('a command as typed', () => {
  it('is split at spaces outside quotes, with no other syntax', () =>
    assert.deepEqual(wordsOf(`java -Dx="a b" C:\\lib\\a.jar '$HOME;' *`), [
      'java',
      '-Dx=a b',
      'C:\\lib\\a.jar',
      '$HOME;',
      '*',
    ]));

  it('is shown so that it splits the same again', () => {
    const words = ['a b', `it's "x"`, '', 'plain'];
    assert.deepEqual(wordsOf(lineOf(words)), words);
  });
});

describe("a handler's fields", () => {
  const at = (...changes) => ({ effects: { changes } });
  const history = new FieldReplay({
    fields: { on: false, byId: ['HashMap'] },
    events: [
      at({ field: 'on', before: false, after: true }),
      at({ field: 'byId["a.b"]', after: 'x' }),
      {},
      at({ field: 'byId["a.b"]', before: 'x' }),
    ],
  });
  const flat = (variables) =>
    variables
      .map(
        ({ name, value, children }) => `${name}=${value}${children ? `{${flat(children)}}` : ''}`,
      )
      .join(' ');

  it('are known after every event, in any order', () => {
    assert.equal(flat(history.after(4)), 'on=true byId=HashMap');
    assert.equal(flat(history.after(2)), 'on=true byId=HashMap{["a.b"]="x"}');
    assert.equal(flat(history.after(0)), 'on=false byId=HashMap');
  });
});
