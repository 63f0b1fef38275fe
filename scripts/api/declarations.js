/** What the built entry points export, and the types which those exports mention. */
import ts from 'typescript';

const byName = (a, b) => (a.name > b.name) - (a.name < b.name);
const isPrivate = (member) =>
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private ||
  (member.name && ts.isPrivateIdentifier(member.name));
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** The comment at the top of a file ends up above that of its first declaration. */
const withoutFileComment = (text) => text.replace(/^\/\*\*(?:(?!\*\/)[^])*\*\/\s*(?=\/\*\*)/, '');

/**
 * `files` has the declaration file of each entry point. Each item is `{ name, isValue, entryPoints, code }`.
 * One with no entry points is not exported, but is part of something that is.
 */
export function readDeclarations(files) {
  const program = ts.createProgram(Object.values(files), {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  const items = new Map();
  function itemOf(symbol, name = symbol.name) {
    if (!items.has(symbol)) items.set(symbol, { name, entryPoints: [] });
    return items.get(symbol);
  }

  for (const [entryPoint, file] of Object.entries(files)) {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} is missing: build first`);
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(source))) {
      itemOf(original(exported), exported.name).entryPoints.push(entryPoint);
    }
  }

  function isOurs(declaration) {
    const source = declaration.getSourceFile();
    const isForeign = program.isSourceFileDefaultLibrary(source) || program.isSourceFileFromExternalLibrary(source);
    return !isForeign && statementOf(declaration).parent === source && !ts.isSourceFile(declaration);
  }

  /** A declaration of ours that `node` names, however the file imported it. */
  function namedBy(node) {
    const name = ts.isImportTypeNode(node) ? node.qualifier : node;
    const symbol = name && ts.isEntityName(name) && checker.getSymbolAtLocation(name);
    return symbol && original(symbol).declarations?.some(isOurs) ? original(symbol) : undefined;
  }

  /** The node's text, with comments, in which each name of ours is as the listing has it. */
  function textOf(node) {
    if (ts.isClassElement(node) && isPrivate(node)) return '';
    if ([ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DeclareKeyword].includes(node.kind)) return trivia(node);
    const symbol = namedBy(node);
    if (symbol) return trivia(node) + itemOf(symbol).name + typeArgumentsOf(node);
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    return children.length ? children.map(textOf).join('') : node.getFullText();
  }
  const trivia = (node) => node.getFullText().slice(0, node.getLeadingTriviaWidth());
  const typeArgumentsOf = (node) => (node.typeArguments ? `<${node.typeArguments.map(textOf).join(',')}>` : '');

  // Reading a declaration adds the types that it mentions, which this loop then reaches too.
  for (const [symbol, item] of items) {
    const statements = symbol.declarations.map(statementOf);
    item.isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
    item.code = statements.map((statement) => withoutFileComment(textOf(statement).trim())).join('\n');
  }
  return [...items.values()].sort(byName);
}
