// esbuild's options for the two places where the code runs.
const COMMON = { bundle: true, format: 'cjs', external: ['vscode'], logLevel: 'warning' };

export const FOR_NODE = { ...COMMON, platform: 'node', target: 'node20' };
export const FOR_WEB = { ...COMMON, platform: 'browser', target: 'es2022' };
