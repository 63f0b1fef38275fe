import { type ValueNode, parse } from '@humanwhocodes/momoa';
import { errorAt } from '../../document/basics/errors.js';
import { limitReason, limitsOf } from '../../document/basics/limits.js';
import { nestKeys } from '../../document/basics/nest-keys.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { type DataMap, isList, narrowInteger, put } from '../../document/basics/values.js';
import { parseStrict, strip } from './strip.js';
import { COMMENT, STRING, skipTrivia } from './tokens.js';

const TOKEN = new RegExp(String.raw`[[\]{}]|${STRING}|${COMMENT}|["']|/\*`, 'g');

/** The data of each document in the text. JSON has one. */
export function read(text: string, options: ParseOptions & { dottedKeys?: boolean | undefined }): unknown[] {
  const data = readValue(text, options);
  return [options.dottedKeys ? nestKeys(data) : data];
}

/** JSON and JSONC are subsets of JSON5. A file with no value is an empty config. */
export function readValue(text: string, options: ParseOptions, { bare } = strip(text)): unknown {
  // The engine's own parser is much the quickest, but rounds large integers.
  const data = parseStrict(bare);
  if (data !== undefined && isExact(data, limitsOf(options).maxDepth)) return data;
  if (skipTrivia(text, 0) === text.length) return {};
  checkTokens(text, options);
  return dataOf(parseValue(text, options), text);
}

/** Whether data have no number that may have been rounded, and are nested at most `depth` deep. */
function isExact(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object' || !value) return true;
  if (depth <= 0) return false;
  if (isList(value)) return value.every((item) => isExact(item, depth - 1));
  for (const key in value) if (!isExact((value as DataMap)[key], depth - 1)) return false;
  return true;
}

function parseValue(text: string, { file }: ParseOptions): ValueNode {
  try {
    return parse(text, { mode: 'json5' }).body;
  } catch (error) {
    const { offset, message } = error as Error & { offset?: number };
    if (offset === undefined) throw error;
    const found = message
      .replace(/^Unexpected | found\.? \(\d+:\d+\)$/g, '')
      .replace("character '\uffff'", 'end of input');
    throw errorAt('PARSE_ERROR', `Invalid JSON: unexpected ${found}`, text, Math.min(offset, text.length), file);
  }
}

/** momoa runs out of stack on deep nesting, lets a string run over lines, and may never return from an open one. */
function checkTokens(text: string, options: ParseOptions): void {
  const { maxDepth } = limitsOf(options);
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === ']' || token === '}') depth--;
    else if ((token === '[' || token === '{') && ++depth > maxDepth) {
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, index, options.file);
    } else if (token === '"' || token === "'" || token === '/*') {
      const problem = token === '/*' ? 'this comment is never closed' : 'this string has no closing quote on its line';
      throw errorAt('PARSE_ERROR', `Invalid JSON: ${problem}`, text, index, options.file);
    }
  }
}

const keyName = (key: { type: 'String'; value: string } | { type: 'Identifier'; name: string }): string =>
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
