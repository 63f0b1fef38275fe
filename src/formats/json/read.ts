import { type ValueNode, parse } from '@humanwhocodes/momoa';
import { errorAt } from '../../document/errors.js';
import { limitReason, limitsOf } from '../../document/limits.js';
import type { ParseOptions } from '../../document/types.js';
import { type DataMap, narrowInteger, put } from '../../document/values.js';
import { COMMENT, STRING } from './tokens.js';

const TRIVIA_ONLY = new RegExp(String.raw`^(?:\s|${COMMENT})*$`);

/** JSON and JSONC are subsets of JSON5. A file with no value is an empty config. */
export function read(text: string, options: ParseOptions): unknown[] {
  const root = parseValue(text, options);
  return [root ? dataOf(root, text) : {}];
}

export function parseValue(text: string, options: ParseOptions): ValueNode | undefined {
  if (TRIVIA_ONLY.test(text)) return undefined;
  checkDepth(text, options);
  try {
    return parse(text, { mode: 'json5' }).body;
  } catch (error) {
    const { offset, message } = error as Error & { offset?: number };
    if (offset === undefined) throw error;
    const reason = message.replace(/\.? \(\d+:\d+\)$/, '').replace(/^\w/, (letter) => letter.toLowerCase());
    throw errorAt('PARSE_ERROR', `Invalid JSON: ${reason}`, text, Math.min(offset, text.length), options.file);
  }
}

/** Before parsing, which would run out of stack. */
function checkDepth(text: string, options: ParseOptions): void {
  const { maxDepth } = limitsOf(options);
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(new RegExp(String.raw`[[\]{}]|${STRING}|${COMMENT}`, 'g'))) {
    if (token === ']' || token === '}') depth--;
    else if (token.length === 1 && ++depth > maxDepth)
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, index, options.file);
  }
}

export const keyName = (key: { type: 'String'; value: string } | { type: 'Identifier'; name: string }): string =>
  key.type === 'String' ? key.value : key.name;

function dataOf(node: ValueNode, text: string): unknown {
  switch (node.type) {
    case 'Object': {
      const map: DataMap = {};
      for (const { name, value } of node.members) put(map, keyName(name), dataOf(value, text));
      return map;
    }
    case 'Array':
      return node.elements.map(({ value }) => dataOf(value, text));
    case 'Number':
      return Math.abs(node.value) <= Number.MAX_SAFE_INTEGER
        ? node.value
        : bigNumber(text.slice(node.loc.start.offset, node.loc.end.offset));
    case 'Null':
      return null;
    case 'NaN':
      return NaN;
    case 'Infinity':
      return node.sign === '-' ? -Infinity : Infinity;
    default:
      return node.value;
  }
}

function bigNumber(text: string): number | bigint {
  const [, sign, digits] = /^([-+]?)(\d+|0x[\da-f]+)$/i.exec(text) ?? [];
  return digits ? narrowInteger(sign === '-' ? -BigInt(digits) : BigInt(digits)) : Number(text);
}
