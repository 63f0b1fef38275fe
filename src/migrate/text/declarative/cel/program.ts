/** An expression in the Common Expression Language (https://cel.dev), ready to run. */
import { EmendError } from '../../../../document/basics/errors.js';
import { Budget } from './budget.js';
import { type Variable, checkExpression } from './check.js';
import { Evaluator } from './evaluate.js';
import { functionsWith } from './functions.js';
import type { TypeName } from './signatures.js';
import { EvaluationError, type Value } from './values.js';

interface Program {
  /** The variables that it reads. */
  variables: ReadonlySet<Variable>;
  /** Throws `TYPE_MISMATCH` or `LIMIT_EXCEEDED`. All runs share one budget. */
  run(inputs: ReadonlyMap<string, Value>): Value;
}

export async function programOf(text: string, wanted: TypeName = 'dyn'): Promise<Program> {
  const { tree, variables, hasPatterns } = checkExpression(text, wanted);
  const budget = new Budget();
  const evaluator = new Evaluator(budget, functionsWith(budget, hasPatterns ? await import('../regex.js') : undefined));
  return {
    variables,
    run(inputs) {
      try {
        return budget.within([...inputs.values()], () => evaluator.need(tree, wanted, (name) => inputs.get(name)));
      } catch (cause) {
        throw cause instanceof EvaluationError ? new EmendError('TYPE_MISMATCH', cause.message, { cause }) : cause;
      }
    },
  };
}
