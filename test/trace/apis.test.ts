import assert from 'node:assert/strict';
import { build } from 'esbuild';
import {
  APIS,
  API_NAMES,
  DEFAULT_SWITCHES,
  hasNamespaces,
  isCompared,
  viewWith,
} from '../../src/trace/views/apis';

describe('the table of APIs', () => {
  for (const api of API_NAMES) {
    it(`makes a view of ${api} from exactly the switches that it offers`, () => {
      const { switches, view } = APIS[api];
      const offered = Object.keys(switches).filter((name) => name !== 'compare');
      const values = Object.fromEntries(offered.map((name) => [name, !DEFAULT_SWITCHES[name]]));
      assert.deepEqual(view({ ...DEFAULT_SWITCHES, ...values }), { api, ...values });
    });

    it(`turns namespaces on and off for ${api}`, () => {
      for (const on of [true, false]) assert.equal(hasNamespaces(viewWith(api, on)), on);
    });
  }

  it('compares only an API that offers it', () => {
    assert.deepEqual(
      API_NAMES.filter((api) => isCompared({ api, compare: true })),
      ['sax'],
    );
  });

  it('brings no parser into the webview', async () => {
    const { metafile } = await build({
      entryPoints: ['src/panel/main.tsx'],
      bundle: true,
      external: ['*.css'],
      metafile: true,
      write: false,
    });
    const inputs = Object.keys(metafile.inputs);
    assert.ok(inputs.includes('src/trace/views/apis.ts'));
    assert.deepEqual(
      inputs.filter((path) => /parser\/(scanner|grammar)|trace\/engines|sax\/lib/.test(path)),
      [],
    );
  });
});
