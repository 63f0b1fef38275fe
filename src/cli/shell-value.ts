/** The value that a shell word stands for. */
import { entriesOf, isList, kindOf, raw } from '../document/basics/values.js';
import { editorOf } from '../document/document.js';
import { type FormatName, loadFormat } from '../formats/index.js';
import type { Warn } from './call.js';
import { isEmendError, usageError } from './failure.js';

const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
/** JSON's numbers, so `007` and `1.2.3` are text. */
const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const FLOAT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i;
const SPELLED_NUMBER = /^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|[1-9]\d*(?:_\d+)+)$/i;
const DATE_OR_TIME = /^(?:\d{4}-\d\d-\d\d|\d\d:\d\d)/;

/** Returns the value to write where `old` stands. A word keeps to the old value's type as far as it can. */
export async function readWord(
  word: string,
  warn: Warn,
  { isTextual, lists }: { isTextual?: boolean | undefined; lists?: boolean | undefined } = {},
): Promise<(old: unknown) => unknown> {
  const json = jsonOf(word);
  if (typeof json === 'string') return () => json;
  const isBracketed = /^[[{]/.test(word);
  const value = isBracketed ? await collectionOf(word) : scalarOf(word);

  return (old) => {
    // Python's lists have one item a line, and are such a text unless the file is read with `lists`.
    const replacesLines = isList(value) && typeof old === 'string' && old.includes('\n');
    if (isTextual && isBracketed && value !== undefined && (lists || replacesLines)) return value;
    if (isTextual && kindOf(old) === 'scalar') return word;
    if (typeof old === 'string' && !(isBracketed && json)) {
      if (value !== undefined)
        warn('WRITTEN_AS_STRING', `${word} was written as a string, like the old value; --raw changes the type`);
      return word;
    }
    if (value !== undefined) return value;
    if (isBracketed && kindOf(old) !== 'scalar') {
      throw usageError(`${word} is not a well-formed list or map; to write it as text, add --string`);
    }
    if (isBracketed) warn('WRITTEN_AS_STRING', `${word} is not a well-formed list or map, and was written as a string`);
    if (typeof old === 'number' && SPELLED_NUMBER.test(word)) return BigInt(word.replaceAll('_', ''));
    return old instanceof Date && DATE_OR_TIME.test(word) ? raw(word) : word;
  };
}

function jsonOf(word: string): unknown {
  try {
    return JSON.parse(word);
  } catch {
    return undefined;
  }
}

function scalarOf(word: string): unknown {
  if (INTEGER.test(word)) return Number.isSafeInteger(Number(word)) ? Number(word) : BigInt(word);
  // Every format reads these, and `1.10` keeps its zero. A commit such as 12e4567 is no number.
  if (FLOAT.test(word) && Number.isFinite(Number(word))) return raw(word);
  return WORDS.get(word);
}

/** A list or map as TOML writes it inline, or as JSON or YAML's flow style does. */
async function collectionOf(word: string): Promise<unknown> {
  if (!/[\]}]\s*$/.test(word) || word.startsWith('{{')) return undefined;
  const inline = await parsedAs('toml', `value = ${word}`);
  if (inline) return inline;
  const flow = await parsedAs('yaml', `value: ${word.replaceAll('\n', '\n ')}`);
  // To YAML, `{name}` and `{a:1}` are maps of a key with no value. Nobody means that.
  return holdsNull(flow) && !/null|~/.test(word) ? undefined : flow;
}

const holdsNull = (value: unknown): boolean => value === null || entriesOf(value).some(([, child]) => holdsNull(child));

async function parsedAs(format: FormatName, text: string): Promise<unknown> {
  const { parse } = await loadFormat({ name: format });
  try {
    const doc = parse(text);
    return doc.keys().length === 1 ? editorOf(doc).snapshot(['value'], true) : undefined;
  } catch (error) {
    if (isEmendError(error) && error.code === 'PARSE_ERROR') return undefined;
    throw error;
  }
}
