/** What can be said of an expression with no config: its syntax, names, patterns, and the types that it spells out. */
import { suggest } from '../../../../document/basics/suggest.js';
import { checkPattern, groupsIn, readTemplate } from '../regex-syntax.js';
import { explainCall, explainType } from './explain.js';
import { LOOP_NAMES, loopIn } from './macros.js';
import { type Node, type NodeOf, parseExpression } from './parse.js';
import { SIGNATURES, TYPE_NAMES, type TypeName, isFunction, resultOf, takesPattern } from './signatures.js';

/** What an expression knows of the entry that it is asked about. */
const VARIABLES = { value: 'dyn', key: 'dyn', parent: 'dyn', root: 'dyn', path: 'list', files: 'map' } as const;

export type Variable = keyof typeof VARIABLES;

interface CheckedExpression {
  tree: Node;
  /** Only these have to be made ready. */
  variables: Set<Variable>;
  functions: Set<string>;
}

type Locals = ReadonlyMap<string, TypeName>;

/** Throws a `SyntaxError`. */
export function checkExpression(text: string, wanted: TypeName = 'dyn'): CheckedExpression {
  const checker = new Checker();
  const tree = parseExpression(text);
  checker.need(tree, wanted, new Map());
  return { tree, variables: checker.variables, functions: checker.functions };
}

class Checker {
  readonly variables = new Set<Variable>();
  readonly functions = new Set<string>();

  need(node: Node, wanted: TypeName, locals: Locals): void {
    const type = this.typeOf(node, locals);
    if (type !== wanted && type !== 'dyn' && wanted !== 'dyn') throw new SyntaxError(explainType(node, type, wanted));
  }

  private typeOf(node: Node, locals: Locals): TypeName {
    switch (node.kind) {
      case 'literal':
        return node.type;
      case 'name':
        return locals.get(node.name) ?? this.globalType(node.name, locals);
      case 'select': {
        const holder = this.typeOf(node.holder, locals);
        this.typeOf(node.key, locals);
        if (!['dyn', 'map', 'optional_type'].includes(holder))
          this.need(node.holder, node.isField ? 'map' : 'list', locals);
        return node.isOptional || holder === 'optional_type' ? 'optional_type' : 'dyn';
      }
      case 'list':
        for (const { value, isOptional } of node.items) this.need(value, isOptional ? 'optional_type' : 'dyn', locals);
        return 'list';
      case 'map':
        for (const { key, value, isOptional } of node.entries) {
          this.typeOf(key, locals);
          this.need(value, isOptional ? 'optional_type' : 'dyn', locals);
        }
        return 'map';
      case 'call':
        return this.macroType(node, locals) ?? this.callType(node, locals);
    }
  }

  private globalType(name: string, locals: Locals): TypeName {
    if (Object.hasOwn(TYPE_NAMES, name)) return 'type';
    const members = Object.entries(SIGNATURES).filter(([one]) => one.startsWith(`${name}.`));
    if (members.length) {
      const calls = members.map(([one, form]) => `${one}(${form.split(':')[0]!.replaceAll(' ', ', ')})`);
      throw new SyntaxError(`${name} has only ${calls.join(', ')}`);
    }
    if (!Object.hasOwn(VARIABLES, name))
      throw new SyntaxError(
        `Unknown variable: ${name}; ${suggest(name, [...Object.keys(VARIABLES), ...locals.keys()])}`,
      );
    this.variables.add(name as Variable);
    return VARIABLES[name as Variable];
  }

  /** Of the calls that do not just evaluate all their arguments. */
  private macroType(node: NodeOf<'call'>, locals: Locals): TypeName | undefined {
    const { name, args } = node;
    const [first, second, third] = args as [Node, Node, Node];
    switch (name) {
      case '&&':
      case '||':
        for (const operand of args) this.need(operand, 'bool', locals);
        return 'bool';
      case '?:': {
        this.need(first, 'bool', locals);
        const type = this.typeOf(second, locals);
        return type === this.typeOf(third, locals) ? type : 'dyn';
      }
      case 'has':
        if (args.length !== 1 || first.kind !== 'select' || !first.isField)
          throw new SyntaxError(
            'has() takes a field, as in `has(value.name)`; for any other key, write `"a-b" in value`',
          );
        this.typeOf(first, locals);
        return 'bool';
      case 'cel.bind':
        if (args.length !== 3 || first.kind !== 'name')
          throw new SyntaxError('cel.bind() takes a name, its value and an expression');
        return this.typeOf(third, new Map(locals).set(first.name, this.typeOf(second, locals)));
    }
    const loop = loopIn(node);
    if (!loop) return undefined;
    const { macro, range, variables, filter, body } = loop;
    const type = this.typeOf(range, locals);
    const ranges: TypeName[] = macro.result === 'optional_type' ? ['optional_type'] : ['list', 'map'];
    if (type !== 'dyn' && !ranges.includes(type)) throw new SyntaxError(explainType(range, type, ranges[0]!));
    const inner = new Map([...locals, ...variables.map((variable) => [variable, 'dyn'] as const)]);
    if (filter) this.need(filter, 'bool', inner);
    this.need(body, macro.body, inner);
    return macro.result;
  }

  private callType({ name, args }: NodeOf<'call'>, locals: Locals): TypeName {
    const types = args.map((arg) => this.typeOf(arg, locals));
    if (!isFunction(name)) throw new SyntaxError(unknownFunction(name));
    const result = resultOf(name, types);
    if (!result || (/^[=!]=$/.test(name) && canNeverBeEqual(types)))
      throw new SyntaxError(explainCall(name, args, types));
    this.functions.add(name);
    if (takesPattern(name)) {
      const [, pattern, replacement] = args.map((arg) => (arg.kind === 'literal' ? String(arg.value) : undefined));
      if (pattern !== undefined) checkPatternCall(name, pattern, replacement);
    }
    return result;
  }
}

/** Throws a `SyntaxError` for a pattern, or a replacement, that does not suit the function. */
export function checkPatternCall(name: string, pattern: string, replacement?: string): void {
  checkPattern(pattern);
  if (replacement !== undefined) readTemplate(replacement, pattern, '\\');
  if (name.startsWith('regex.extract') && groupsIn(pattern).length > 1)
    throw new SyntaxError(`${name}() takes a pattern with at most one group; write the others as (?:…)`);
}

/** Such as `size(value) == "1"`. It would be false whatever the config is, and so is a slip. */
function canNeverBeEqual(types: readonly TypeName[]): boolean {
  const kinds = new Set(types.map((type) => (type === 'uint' || type === 'double' ? 'int' : type)));
  return kinds.size > 1 && !kinds.has('dyn') && !kinds.has('null_type');
}

function unknownFunction(name: string): string {
  const known = [...Object.keys(SIGNATURES), ...LOOP_NAMES, 'has', 'cel.bind'].filter((one) => /\w\w/.test(one));
  const bare = (one: string): string => one.replace(/^\./, '');
  if (known.includes(`.${name}`)) return `${name}() is a method, as in \`value.${name}(…)\``;
  if (known.includes(bare(name))) return `${bare(name)}() is no method; write \`${bare(name)}(value)\``;
  return `Unknown function: ${bare(name)}; ${suggest(bare(name), [...new Set(known.map(bare))])}`;
}
