/** What was written against 1.0.0 still works. The fixture is recorded from that release, and never changes. */
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { expect } from 'chai';
import manifest from '../package.json';
import { output, run } from '../scripts/lib/programs.mjs';
import { restoreOptions } from '../src/workspace/panel/options';
import { expressionOf } from '../src/workspace/panel/protocol';
import release from './fixtures/1.0.0/release.json';

const cwd = 'test/fixtures/1.0.0';
const xmlTrace = (call) =>
  run(process.execPath, [resolve('dist/cli.js'), ...call.split(' ')], { cwd });

describe('of release 1.0.0', () => {
  for (const { call, status, stdout } of release.calls) {
    it(`xml-trace ${call} gives the same`, () => {
      expect(xmlTrace(call)).to.include({ status, stdout });
    });
  }

  it('xml-trace handler takes the same flags', () => {
    for (const target of ['java-sax', 'java-pull', 'typescript'])
      assert.match(
        xmlTrace(`handler shop.xml --for ${target} --path /shop/cd`).stdout,
        /\/shop\/cd/,
      );
  });

  release.examples.forEach(({ program, stdout }, i) => {
    it(`example ${i + 1} of the library prints the same`, () =>
      assert.equal(output(process.execPath, ['--input-type=module', '-e', program]), stdout));
  });

  it('the commands and settings are there, with their types, scopes and defaults', () => {
    const { commands, configuration } = manifest.contributes;
    expect(commands.map(({ command }) => command)).to.include.members(release.commands);
    expect(configuration.properties).to.containSubset(release.settings);
  });

  it("the panel's state is restored whole, and its search stays text", () => {
    const { options } = release.panelState;
    expect(manifest.activationEvents).to.include('onWebviewPanel:xmlTrace.panel');
    expect(restoreOptions(options)).to.deep.include(options);
    assert.equal(expressionOf(restoreOptions(restoreOptions(options))), '');
    assert.equal(expressionOf({ ...restoreOptions(options), search: '/usr' }), '/usr');
  });
});
