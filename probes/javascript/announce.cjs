'use strict';

/** Names the global function that is told of each SAXParser class in an ES module. */
const ANNOUNCE = 'xml-trace.sax';

/** A loaded module, with a last line that hands over its parser if it is sax. */
function announcing(url, loaded) {
  if (loaded.format !== 'module' || !/\/esm\/index(\.min)?\.js(\?|$)/.test(url)) return loaded;
  const source = Buffer.from(loaded.source).toString();
  if (!/export\s*\{[^}]*\bSAXParser\b[^}]*\bSAXStream\b/.test(source)) return loaded;
  const line = `import { SAXParser as xmlTraceParser } from ${JSON.stringify(url)};
    globalThis[Symbol.for('${ANNOUNCE}')]?.(xmlTraceParser);`;
  return { ...loaded, source: `${source}\n${line}` };
}

module.exports = { ANNOUNCE, announcing };
