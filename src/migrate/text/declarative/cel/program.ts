/** An expression in the Common Expression Language (https://cel.dev), ready to run. */
import { EmendError } from '../../../../document/basics/errors.js';
import { Budget } from './budget.js';
import { type Variable, checkExpression } from './check.js';
import { Evaluator } from './evaluate.js';
import { libraryOf } from './functions.js';
import { type TypeName, takesPattern } from './signatures.js';
import { EvaluationError, type Value } from './values.js';

interface Program {
  /** The variables that it reads, and the functions that it calls. */
  variables: ReadonlySet<Variable>;
  functions: ReadonlySet<string>;
  /** `placeholders` are the values that a template fills in. Throws `TYPE_MISMATCH` or `LIMIT_EXCEEDED`. */
  run(inputs: ReadonlyMap<string, Value>, placeholders?: ReadonlySet<unknown>): Value;
}

/** All runs of a program share one budget. */
export async function programOf(text: string, wanted: TypeName = 'dyn'): Promise<Program> {
  const { tree, variables, functions } = checkExpression(text, wanted);
  const budget = new Budget();
  const engine = [...functions].some(takesPattern) ? await import('../regex.js') : undefined;
  const library = libraryOf(budget, engine);
  return {
    variables,
    functions,
    run(inputs, placeholders) {
      const evaluator = new Evaluator(budget, (name) =>
        name === 'isPlaceholder' ? (value) => !!placeholders?.has(value) : library[name],
      );
      try {
        return budget.within([...inputs.values()], () => evaluator.need(tree, wanted, (name) => inputs.get(name)));
      } catch (cause) {
        throw cause instanceof EvaluationError ? new EmendError('TYPE_MISMATCH', cause.message, { cause }) : cause;
      }
    },
  };
}
