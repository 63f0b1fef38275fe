/** The text of docs/api.md, from the built package. */
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { readCommand } from './command.js';
import { readDeclarations } from './declarations.js';

const inPackage = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const LISTING = inPackage('docs/api.md');

const INTRODUCTION = `# Public API

All that Emend promises to keep working. \`npm run api\` writes this page from the built package, and a test fails when
the two differ. Under each heading, functions and classes come first, then types, each by name.`;

const code = (text) => `\`${text}\``;
const fenced = (language, text) => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
const table = (head, rows) => [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

async function declarationBlock(items) {
  const sorted = items.toSorted((a, b) => b.isValue - a.isValue);
  const text = sorted.map((item) => item.code).join('\n\n');
  return fenced('ts', await format(text, { filepath: 'api.d.ts', singleQuote: true, printWidth: 120 }));
}

/** Each declaration stands once, under the entry points that export it. */
async function librarySections(entryPoints, items) {
  const groups = new Map();
  const rank = (item) => (item.entryPoints.length ? entryPoints.indexOf(item.entryPoints[0]) : entryPoints.length);
  for (const item of items.toSorted((a, b) => rank(a) - rank(b) || b.entryPoints.length - a.entryPoints.length)) {
    const title = item.entryPoints.map(code).join(', ') || 'Not exported, but part of the above';
    groups.set(title, [...(groups.get(title) ?? []), item]);
  }
  return Promise.all([...groups].map(async ([title, group]) => `## ${title}\n\n${await declarationBlock(group)}`));
}

function overview(entryPoints, items) {
  const valuesOf = (entryPoint) => items.filter((item) => item.isValue && item.entryPoints.includes(entryPoint));
  const namesOf = (entryPoint) => valuesOf(entryPoint).map((item) => code(item.name));
  return table(
    ['entry point', 'exports, besides types'],
    entryPoints.map((entryPoint) => [code(entryPoint), namesOf(entryPoint).join(', ')]),
  );
}

export async function renderListing() {
  const { name, exports, bin } = JSON.parse(fs.readFileSync(inPackage('package.json'), 'utf8'));
  const typed = Object.entries(exports).filter(([, target]) => target.types);
  const files = Object.fromEntries(typed.map(([path, { types }]) => [path.replace('.', name), inPackage(types)]));
  const entryPoints = Object.keys(files);
  const items = readDeclarations(files);
  const { synopses, exitCodes } = await readCommand(inPackage(bin[name]));

  const blocks = [
    INTRODUCTION,
    overview(entryPoints, items),
    ...(await librarySections(entryPoints, items)),
    '## The command',
    'The flags of the first block go with every command. [Command line](command-line.md) says what they do.',
    fenced('text', synopses.join('\n\n')),
    table(['exit code', 'meaning'], exitCodes),
  ];
  return `${blocks.join('\n\n')}\n`;
}
