import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { noCircles } from './scripts/lint/no-circles.js';

/** The folders of `src/`, and of two of those, from the ground up. Each imports only from those before it. */
const floors = {
  '': ['document', 'formats', 'storage', 'migrate', 'schema', 'config', 'testing', 'bundle', 'cli'],
  'document/': [
    'basics',
    'paths',
    'matching',
    'tree',
    'blocks',
    'habits',
    'edits',
    'editor',
    'merge',
    'convert',
    'compare',
  ],
  'migrate/': ['text', 'files', 'projects'],
};
const forBrowsers = /^(?:document|formats|migrate\/text)\b/;

const folders = Object.entries(floors).flatMap(([parent, names]) => names.map((name) => parent + name));

function floorsAbove(folder) {
  return Object.entries(floors).flatMap(([parent, names]) => {
    const index = names.findIndex((name) => `${folder}/`.startsWith(`${parent}${name}/`));
    return index < 0 ? [] : names.slice(index + 1);
  });
}

const floorRules = folders.map((folder) => {
  const patterns = floorsAbove(folder).map((name) => ({ regex: `^(\\.\\./)+${name}/` }));
  if (forBrowsers.test(folder)) patterns.push({ regex: '^node:' });
  if (folder === 'migrate/text') patterns.push({ regex: '/storage/' });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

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
    plugins: { own: { rules: { 'no-circles': noCircles() } } },
    rules: {
      'own/no-circles': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration[kind="let"]',
          message: 'A module keeps no state.',
        },
      ],
    },
  },
  // Locks and loaded codecs belong to the process, so there is one of each.
  { files: ['src/storage/{heartbeat,owner,snapshot,multi-byte}.ts'], rules: { 'no-restricted-syntax': 'off' } },
  floorRules,
);
