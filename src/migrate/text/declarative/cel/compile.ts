/** The expressions of `transform`, in the Common Expression Language (https://cel.dev). */
import { type ASTNode, Environment } from '@marcbachmann/cel-js';
import { EmendError } from '../../../../document/basics/errors.js';
import type { Regex } from '../regex.js';
import { Budget } from './budget.js';
import { explain } from './explain.js';
import { ADDED, type Functions, REPLACED, Strings } from './functions.js';
import { fromCel, toCel } from './values.js';

// cel-js does not let a function be registered again, so ours have this after their names, and calls are pointed at them.
const OWN = '__own';
const NAME = /\w+(?=\()/;
const replacedNames = new Set(['matches', ...Object.keys(REPLACED).map((signature) => NAME.exec(signature)![0])]);

function replace(environment: Environment, functions: Functions): Environment {
  for (const [signature, handler] of Object.entries(functions)) {
    environment.registerFunction(signature.replace(NAME, `$&${OWN}`), handler as never);
  }
  return environment;
}

const common = new Environment({ homogeneousAggregateLiterals: false })
  .registerVariable('value', 'dyn')
  .registerType('Strings', Strings)
  .registerConstant('strings', 'Strings', new Strings());
for (const [signature, handler] of Object.entries(ADDED)) common.registerFunction(signature, handler as never);
replace(common, REPLACED);

/**
 * Takes an old value twice: with its whole floats wrapped, and as the draft that `doc.update` hands out. The lists and
 * tables that come through whole are those of the draft, which tells the matcher where they came from.
 */
export type Expression = (exact: unknown, draft: unknown) => unknown;

/** Throws `INVALID_MIGRATION`. The expression throws `TYPE_MISMATCH` or `LIMIT_EXCEEDED`. */
export async function compileExpression(text: string): Promise<Expression> {
  const budget = new Budget();
  const regexOf = text.includes('matches') ? await regexCache() : undefined;
  const matches = (subject: string, pattern: string): boolean => {
    const regex = regexOf!(pattern);
    budget.spend((subject.length + 1) * regex.size);
    return regex.test(subject);
  };
  const environment = regexOf
    ? replace(common.clone(), { 'string.matches(string): bool': matches, 'matches(string, string): bool': matches })
    : common;
  const reasonOf = (error: unknown): string => explain(error, text).replaceAll(OWN, '');
  try {
    const evaluate = environment.parse(text);
    visit(evaluate.ast, (node) => prepare(node, regexOf));
    const { error } = evaluate.check();
    if (error) throw error;
    visit(evaluate.ast, (node, steps) => budget.meter(node, steps));
    return (exact, draft) => {
      try {
        const drafts = new Map<unknown, unknown>();
        const value = toCel(exact, draft, drafts);
        const result = budget.within(value, () => evaluate({ value }));
        return fromCel(result, exact, drafts);
      } catch (cause) {
        throw budget.refusal ?? new EmendError('TYPE_MISMATCH', reasonOf(cause), { cause });
      }
    };
  } catch (cause) {
    throw new EmendError('INVALID_MIGRATION', `"expr" of transform is invalid: ${reasonOf(cause)}`, { cause });
  }
}

/** Keeps a few, since an expression may make up any number of patterns. */
async function regexCache(): Promise<(pattern: string) => Regex> {
  const { compileRegex } = await import('../regex.js');
  const known = new Map<string, Regex>();
  return (pattern) => {
    if (known.size > 32) known.clear();
    if (!known.has(pattern)) known.set(pattern, compileRegex(pattern));
    return known.get(pattern)!;
  };
}

/** Each node, with the number of nodes that it is made of. */
function visit(part: unknown, each: (node: ASTNode, size: number) => void): number {
  if (Array.isArray(part)) return part.reduce<number>((sum, one) => sum + visit(one, each), 0);
  if (typeof part !== 'object' || !part || !('op' in part)) return 0;
  const size = 1 + visit((part as ASTNode).args, each);
  each(part as ASTNode, size);
  return size;
}

function prepare(node: ASTNode, regexOf: ((pattern: string) => Regex) | undefined): void {
  if (node.op === 'call' || node.op === 'rcall') {
    const last = (node.op === 'call' ? node.args[1] : node.args[2]).at(-1);
    if (node.args[0] === 'matches' && last?.op === 'value' && typeof last.args === 'string') regexOf!(last.args);
    if (replacedNames.has(node.args[0])) node.args[0] += OWN;
  }
  // cel-js would leave these out without a word.
  const lost =
    node.op === 'map' &&
    node.args.find(([key]) => ['__proto__', 'constructor', 'prototype'].includes(key.args as string));
  if (lost) throw new Error(`a map that is written out cannot have the key "${lost[0].args as string}"`);
}
