/** The expressions of `transform`, in the Common Expression Language (https://cel.dev). */
import { type ASTNode, Environment } from '@marcbachmann/cel-js';
import { EmendError } from '../../../../document/basics/errors.js';
import { compileRegex } from '../regex.js';
import { ADDED, REPLACED, Strings } from './functions.js';
import { fromCel, toCel } from './values.js';

// cel-js does not let a function be registered again, so ours have this after their names, and calls are pointed at them.
const OWN = '__own';
const NAME = /\w+(?=\()/;
const replacedNames = new Set(Object.keys(REPLACED).map((signature) => NAME.exec(signature)![0]));

const environment = new Environment({ homogeneousAggregateLiterals: false })
  .registerVariable('value', 'dyn')
  .registerType('Strings', Strings)
  .registerConstant('strings', 'Strings', new Strings());
for (const [signature, handler] of Object.entries(ADDED)) environment.registerFunction(signature, handler as never);
for (const [signature, handler] of Object.entries(REPLACED)) {
  environment.registerFunction(signature.replace(NAME, `$&${OWN}`), handler as never);
}

/** A function from an old value, with its whole floats wrapped, to the new one. Throws `INVALID_MIGRATION`. */
export function compileExpression(text: string): (value: unknown) => unknown {
  try {
    const evaluate = environment.parse(text);
    prepare(evaluate.ast);
    const { error } = evaluate.check();
    if (error) throw error;
    return (value) => {
      try {
        return fromCel(evaluate({ value: toCel(value) }), value);
      } catch (cause) {
        throw new Error(reasonOf(cause), { cause });
      }
    };
  } catch (cause) {
    throw new EmendError('INVALID_MIGRATION', `"expr" of transform is invalid: ${reasonOf(cause)}`, { cause });
  }
}

const reasonOf = (error: unknown): string => (error as Error).message.split('\n')[0]!.replaceAll(OWN, '');

function prepare(part: unknown): void {
  if (Array.isArray(part)) return part.forEach(prepare);
  if (typeof part !== 'object' || !part || !('op' in part)) return;
  const node = part as ASTNode;
  if (node.op === 'call' || node.op === 'rcall') {
    const last = (node.op === 'call' ? node.args[1] : node.args[2]).at(-1);
    if (node.args[0] === 'matches' && last?.op === 'value' && typeof last.args === 'string') compileRegex(last.args);
    if (replacedNames.has(node.args[0])) node.args[0] += OWN;
  }
  // cel-js would leave these out without a word.
  const lost =
    node.op === 'map' &&
    node.args.find(([key]) => ['__proto__', 'constructor', 'prototype'].includes(key.args as string));
  if (lost) throw new Error(`a map that is written out cannot have the key "${lost[0].args as string}"`);
  prepare(node.args);
}
