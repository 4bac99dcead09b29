// esbuild's options for the two places where the code runs.
const COMMON = { bundle: true, format: 'cjs', external: ['vscode'], logLevel: 'warning' };

export const FOR_NODE = { ...COMMON, platform: 'node', target: 'node20' };
export const FOR_WEB = { ...COMMON, platform: 'browser', target: 'es2022' };

/** libxml2's worker: one script for both. Its loader is kept from seeing Node.js, so it has no files. */
export const LIBXML = {
  ...FOR_WEB,
  format: 'iife',
  minify: true,
  // The WebAssembly is a string, which escapes would double.
  charset: 'utf8',
  define: { 'import.meta.url': '""', 'globalThis.process': 'undefined' },
  external: ['node:*'],
};
