import { libxmlScript } from '../../scripts/lib/xsd.mjs';
import { MOST_FOR_SCHEMA, schemaValidity } from '../../src/diagnose/validate/xsd';
import { Libxml } from '../../src/io/libxml/client';
import { nodeWorker } from '../../src/io/node/node-worker';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';

export const schema = (content, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;

export const startLibxml = (hear) => nodeWorker(libxmlScript())(hear);
const shared = new Libxml(startLibxml);

/** `files` is one schema, or texts by name of which those in `named` are the document's. */
export function xsdValidity(xml, files, { named = ['main.xsd'], ...request } = {}) {
  const texts = typeof files === 'string' ? { 'main.xsd': files } : files;
  const locate = async (location, base, namespace) => {
    const url = new URL(location ?? `/${namespace}`, base).href;
    if (url.startsWith('http'))
      return { code: 'remote-grammar', message: 'Remote.', detail: { kind: 'download', url } };
    const text = texts[decodeURIComponent(url.slice('file:///'.length))];
    if (text === undefined) return { code: 'grammar-not-read', message: `No ${url}.` };
    return { url, content: Buffer.from(text) };
  };
  return schemaValidity(
    {
      source: new TextSource(xml),
      options: { systemId: 'file:///document.xml' },
      libxml: shared,
      mostForSchema: MOST_FOR_SCHEMA,
      pace: new Pace(),
      ...request,
    },
    named.map((location) => ({ kind: 'xsd', namedBy: 'user', location })),
    locate,
  );
}

export const xsdProblems = async (...args) => (await xsdValidity(...args)).problems;
