/** The calls that name variables of their own, such as `list.map(item, item * 2)`. */
import type { Node, NodeOf } from './parse.js';
import type { TypeName } from './signatures.js';

interface Macro {
  /** How many variables it may name. Two are an index and an item, or a key and a value. */
  variables: readonly number[];
  /** Whether a condition may stand before the last argument. */
  hasFilter?: true;
  /** What the last argument must be. */
  body: TypeName;
  result: TypeName;
}

const MACROS = {
  '.all': { variables: [1, 2], body: 'bool', result: 'bool' },
  '.exists': { variables: [1, 2], body: 'bool', result: 'bool' },
  '.exists_one': { variables: [1, 2], body: 'bool', result: 'bool' },
  '.existsOne': { variables: [1, 2], body: 'bool', result: 'bool' },
  '.filter': { variables: [1], body: 'bool', result: 'list' },
  '.map': { variables: [1], hasFilter: true, body: 'dyn', result: 'list' },
  '.transformList': { variables: [2], hasFilter: true, body: 'dyn', result: 'list' },
  '.transformMap': { variables: [2], hasFilter: true, body: 'dyn', result: 'map' },
  '.transformMapEntry': { variables: [2], hasFilter: true, body: 'map', result: 'map' },
  '.optMap': { variables: [1], body: 'dyn', result: 'optional_type' },
  '.optFlatMap': { variables: [1], body: 'optional_type', result: 'optional_type' },
} satisfies Record<string, Macro>;

type LoopName = keyof typeof MACROS;

export const LOOP_NAMES = Object.keys(MACROS);

export interface Loop {
  name: LoopName;
  macro: Macro;
  range: Node;
  variables: string[];
  filter: Node | undefined;
  body: Node;
}

/** The parts of a call that is a loop. Throws a `SyntaxError` if it has the wrong ones. */
export function loopIn({ name, args }: NodeOf<'call'>): Loop | undefined {
  if (!Object.hasOwn(MACROS, name)) return undefined;
  const macro: Macro = MACROS[name as LoopName];
  const [range, ...rest] = args;
  const count = macro.hasFilter ? macro.variables[0]! : rest.length - 1;
  const variables = rest.slice(0, count).flatMap((node) => (node.kind === 'name' ? node.name : []));
  const [body, filter, surplus] = rest.slice(count).reverse();
  if (body && !surplus && macro.variables.includes(count) && new Set(variables).size === count)
    return { name: name as LoopName, macro, range: range!, variables, filter, body };
  const names = macro.variables[0] === 1 ? 'x' : 'k, v';
  throw new SyntaxError(`${name.slice(1)}() is written as \`${range!.text}${name}(${names}, …)\``);
}
