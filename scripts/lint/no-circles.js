/** An ESLint rule: no file may import itself by way of others. Imports of types count, unlike in the usual plugins. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const fileOf = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, '.ts'));

function importsOf(file, known) {
  if (!known.has(file)) {
    const found = existsSync(file) ? ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles : [];
    const own = found.filter(({ fileName }) => fileName.startsWith('.'));
    known.set(
      file,
      own.map(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another. */
function chainTo(goal, start, known) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file, known)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export function noCircles() {
  const known = new Map();
  const create = (context) => ({
    ':matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration)[source.value=/^\\./]'(
      node,
    ) {
      const chain = chainTo(context.filename, fileOf(context.filename, node.source.value), known);
      const names = chain?.map((file) => relative(context.cwd, file)).join(' > ');
      if (chain) context.report({ node, message: `This import leads back here: ${names}` });
    },
  });
  return { meta: { type: 'problem' }, create };
}
