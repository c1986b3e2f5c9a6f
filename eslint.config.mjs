import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each folder of src may import besides itself. Imports point one way. */
const layers = {
  cosim: [],
  random: ['cosim'],
  coverage: ['cosim'],
  uvm: ['cosim', 'random', 'coverage'],
  vip: ['cosim', 'random', 'coverage', 'uvm'],
  report: ['cosim', 'random', 'coverage', 'uvm'],
  regress: ['cosim', 'random', 'coverage', 'uvm', 'report'],
  mutate: ['cosim', 'random', 'coverage', 'uvm', 'report', 'regress'],
  init: ['cosim'],
  'pci-load': ['cosim', 'random', 'coverage', 'report'],
  cli: ['cosim', 'random', 'coverage', 'uvm', 'report', 'regress', 'mutate', 'init', 'pci-load'],
};

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const others = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  return forbid(
    [`src/${layer}/**`],
    `^tsuvm|^(\\.\\./)+(${[...others, 'tb', 'sequences'].join('|')})/`,
    `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
  );
});

export default defineConfig(
  { ignores: ['build', 'examples/**/build'] },
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { project: ['./tsconfig.json', './src/report/html/client/tsconfig.json'] },
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['test/**/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  {
    files: ['bin/*.js', 'entry/*.js', 'scripts/*.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { __dirname: false, console: false, process: false },
    },
  },
  ...layerRules,
  forbid(['tb/**', 'examples/**'], '^(\\.\\./)+src/', 'Benches use the public entry points, as users do.'),
  forbid(
    ['sequences/**', 'coverage/**'],
    '^(\\.\\./)+(src|tb)/',
    'Sequences and covergroups use the public entry points and know nothing of tb.',
  ),
);
