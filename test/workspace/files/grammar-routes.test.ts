import assert from 'node:assert/strict';
import { routeTo } from '../../../src/workspace/files/grammar-routes';

function placeOf(url) {
  const { protocol, host } = new URL(url);
  return { scheme: protocol.slice(0, -1), authority: host };
}

describe('the route to a grammar', () => {
  for (const [file, home, hasDisk, route] of [
    ['file:///w/a.xsd', 'file:///w', true, 'disk'],
    ['file:///w/a.xsd', 'file:///w', false, 'workspace'],
    ['file://share/a.xsd', 'file:///w', false, undefined],
    ['file:///w/a.xsd', 'vscode-vfs://github/w', false, undefined],
    ['vscode-vfs://github/w/a.xsd', 'vscode-vfs://github/w', false, 'workspace'],
    ['vscode-vfs://other/w/a.xsd', 'vscode-vfs://github/w', true, undefined],
    ['https://h/a.xsd', 'https://h/', false, undefined],
  ])
    it(`is ${route} for ${file} from ${home}, ${hasDisk ? 'with' : 'without'} a disk`, () =>
      assert.equal(routeTo(placeOf(file), placeOf(home), hasDisk), route));
});
