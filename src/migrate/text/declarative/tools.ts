/** What an operation needs that is loaded on demand. With it at hand, the operation itself never has to wait. */
import { type FormatModule, formatOf, loadFormat } from '../../../formats/index.js';
import type { Expression } from './cel/compile.js';
import type { Operation } from './inspect.js';
import type * as RegexModule from './regex.js';
import { fieldsOf } from './vocabulary.js';

export interface Tools {
  /** By the name of their field. */
  expressions: Map<string, Expression>;
  regex?: typeof RegexModule;
  parseToml?: FormatModule['parse'];
  /** That of the format in `within`. */
  parseInner?: FormatModule['parse'];
}

export async function loadTools({ name, given }: Operation): Promise<Tools> {
  const tools: Tools = { expressions: new Map() };
  const kinds = fieldsOf(name);
  for (const [field, value] of Object.entries(given)) {
    const kind = kinds[field] ?? kinds[`${field}?`];
    if (kind === 'expression' || kind === 'condition') {
      const { compileExpression } = await import('./cel/compile.js');
      tools.expressions.set(field, await compileExpression(value as string, kind === 'condition' ? 'bool' : 'dyn'));
    }
    if (kind === 'pattern' || (kind === 'mode' && value === 'regex')) tools.regex = await import('./regex.js');
    if (kind === 'toml') tools.parseToml = (await loadFormat({ name: 'toml' })).parse;
  }
  if (given.within) {
    const { format, dotted_keys: dottedKeys, lists } = given.within;
    tools.parseInner = (await loadFormat(formatOf(undefined, { format, dottedKeys, lists }))).parse;
  }
  return tools;
}
