import { existsSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { nodeRunner, withProgram } from '../../src/handlers/run/node/runner';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { scratchFolder } from './command';

/** The start of a CommonJS program with a strict `parser` and the document's `text`. */
export const onSax = (name = 'sax') => `const sax = require('${name}');
const fs = require('node:fs');
const text = fs.readFileSync(process.argv[2], 'utf8');
const parser = sax.parser(true);
`;

/** Call in a `describe`. Each of its tests gets a project that has both versions of sax and tsx. */
export function saxProject() {
  const folder = scratchFolder();
  function program(code, name = 'program.cjs') {
    if (!existsSync(folder.path('node_modules')))
      symlinkSync(resolve('node_modules'), folder.path('node_modules'), 'junction');
    return folder.write(name, code);
  }
  const request = (xml, path, more = {}) => ({
    program: { path },
    document: folder.write('document.xml', xml),
    source: new TextSource(xml),
    options: {},
    folder: folder.path(),
    seconds: 120,
    pace: new Pace(),
    ...more,
  });
  return {
    ...folder,
    program,
    request,
    run: (xml, path, more) => nodeRunner('probes').run(request(xml, path, more)),
    vary: (xml, path, variation) =>
      withProgram(request(xml, path), 'probes', (runOnce) => runOnce(variation)),
  };
}
