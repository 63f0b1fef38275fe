import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const layers = ['document', 'formats', 'storage', 'migrate', 'schema', 'config', 'testing', 'cli'];
const browserLayers = new Set(['document', 'formats']);

/** A layer imports only from those before it. */
const layerRules = layers.map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          ...layers.slice(index + 1).map((later) => ({ regex: `^(\\.\\./)+${later}/` })),
          ...(browserLayers.has(layer) ? [{ regex: '^node:' }] : []),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['build', 'dist', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly'])),
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
);
