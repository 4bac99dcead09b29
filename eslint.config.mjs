import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const OUTSIDE = { vscode: '^vscode$', node: '^node:' };

/** Imports point only toward src/parser. Each layer lists what it must not know. */
const layer = (files, forbidden, ignores = []) => ({
  files: [files],
  ignores,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: forbidden.map((name) => ({
          regex: OUTSIDE[name] ?? `^(\\.\\./)+${name}`,
          message: 'See the layers in docs/architecture.md.',
        })),
      },
    ],
  },
});

export default tseslint.config(
  { ignores: ['dist', '.cache', '.vscode-test'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      // The scanner compares character codes with the members of the `Char` enum.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  layer('src/parser/**', ['vscode', 'node', 'trace/', 'node/', 'cli/', 'panel/', 'extension/']),
  layer('src/trace/**', ['vscode', 'node', 'node/', 'cli/', 'panel/', 'extension/']),
  layer('src/node/**', ['vscode', 'cli/', 'panel/', 'extension/']),
  layer('src/cli/**', ['vscode', 'panel/', 'extension/']),
  layer('src/panel/**', ['vscode', 'node', 'node/', 'cli/', 'extension/']),
  layer(
    'src/extension/**',
    ['node', 'node/', 'cli/', 'panel/(?!protocol$|panel$)'],
    ['src/extension/desktop.ts'],
  ),
);
