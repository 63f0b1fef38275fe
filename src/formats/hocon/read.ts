import { refuseCrAlone } from '../../document/basics/frame.js';
import { withinEngineLimits } from '../../document/basics/limits.js';
import { Budget } from './budget.js';
import { collectDefinitions } from './definitions.js';
import type { SyntaxTree } from './nodes.js';
import type { HoconOptions } from './options.js';
import { parseSyntax } from './parser.js';
import { Resolver } from './resolver.js';
import { toData } from './to-data.js';

/** The data of each document in the text. HOCON has one. */
export function read(text: string, options: HoconOptions = {}): unknown[] {
  return [resolve(parseSyntax(text, options), text, options)];
}

/** The data of a text that is parsed already. The tree is not changed. */
export function resolve({ root }: SyntaxTree, text: string, options: HoconOptions = {}): unknown {
  refuseCrAlone(text, 'HOCON', options.file);
  const source = { text, file: options.file };
  const budget = new Budget(options);
  return withinEngineLimits(options, () => {
    const definitions = collectDefinitions(root, source, options, budget);
    return toData(definitions, { source, start: root.start }, new Resolver(options.env, budget), budget);
  });
}
