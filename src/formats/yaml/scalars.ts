/** What scalars mean, by the core schema of YAML 1.2 or as PyYAML reads YAML 1.1. */
import { narrowInteger } from '../../document/basics/values.js';
import type { YamlDialect } from './dialect.js';
import { readTimestamp } from './timestamps.js';

const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

const WORDS = new Map<string, unknown>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
  ...['.nan', '.NaN', '.NAN'].map((word) => [word, NaN] as const),
  ...['.inf', '.Inf', '.INF'].flatMap(
    (word) =>
      [
        [word, Infinity],
        [`+${word}`, Infinity],
        [`-${word}`, -Infinity],
      ] as const,
  ),
]);

const OLD_SWITCH = /^(?:(yes|Yes|YES|on|On|ON)|no|No|NO|off|Off|OFF)$/;
const OLD_INTEGER = /^(?:0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/;
const OLD_FLOAT = /^(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?$/;
const BASE_60 = /^(?:[1-9][\d_]*(?::[0-5]?\d){1,64}|\d[\d_]*(?::[0-5]?\d){1,64}\.[\d_]*)$/;

export function plainValue(text: string, dialect: YamlDialect): unknown {
  if (text.length <= 5 && WORDS.has(text)) return WORDS.get(text);
  if (dialect === '1.1') return oldValue(text);
  if (text[0]! > '9') return text;
  if (INTEGER.test(text)) return text.length < 15 ? Number(text) : narrowInteger(BigInt(text));
  return FLOAT.test(text) ? Number(text) : text;
}

function oldValue(text: string): unknown {
  if (text[0]! > '9') {
    const word = text.length <= 3 && OLD_SWITCH.exec(text);
    return word ? !!word[1] : text;
  }
  if (OLD_FLOAT.test(text)) return Number(text.replaceAll('_', ''));
  const unsigned = text.replace(/^[-+]/, '');
  const digits = unsigned.replaceAll('_', '');
  const sign = text[0] === '-' ? -1n : 1n;
  if (OLD_INTEGER.test(unsigned)) return narrowInteger(sign * BigInt(digits.replace(/^0(?=\d)/, '0o')));
  if (!BASE_60.test(unsigned)) return readTimestamp(text) ?? text;
  const [whole, fraction] = digits.split('.');
  const integer = whole!.split(':').reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  return fraction === undefined ? narrowInteger(sign * integer) : Number(sign) * Number(`${integer}.${fraction}`);
}

/** `str` for `!!str`, and so on; nothing for an application's own tag. */
export const coreType = (tag: string): string | undefined => /^(?:!!|!<tag:yaml\.org,2002:)(\w+)>?$/.exec(tag)?.[1];

/** Any tag but those of the core schema leaves the text as it is: what it means is the application's affair. */
export function taggedValue(text: string, tag: string, dialect: YamlDialect): unknown {
  const type = coreType(tag);
  if (!type || type === 'str') return text;
  const value = plainValue(text, dialect);
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  if (type === 'null') return value === null ? value : text;
  if (type === 'bool') return typeof value === 'boolean' ? value : text;
  if (type === 'timestamp') return value instanceof Date ? value : text;
  if (type === 'int')
    return isNumber && (INTEGER.test(text) || (dialect === '1.1' && !text.includes('.'))) ? value : text;
  if (type !== 'float') return text;
  return FLOAT.test(text) ? Number(text) : isNumber ? Number(value) : text;
}

const LOOKALIKES = {
  boolean: /^(?:y|n|yes|no|on|off)$/i,
  number: /^[-+]?(?:0b[01_]+|0x[\da-f_]+|0o[0-7_]+|(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]*)(?:e[-+]?\d+)?)$/i,
  timestamp: /^\d{4}-\d\d?-\d\d?(?:(?:T|[ \t]+)\d\d?:\d\d?:\d\d?(?:\.\d*)?[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?)?)?$/i,
  special: /^(?:=|<<|true|false|null)$/i,
};

/** go-yaml drops every underscore of what starts like a number. */
const asGoReads = (text: string): string => (/^[-+.\d]/.test(text) ? text.replaceAll('_', '') : text);

/** What readers of YAML 1.1, which most programs still are, take a plain string for. */
export const lookalikeOf = (text: string): string | undefined =>
  text === '.'
    ? undefined
    : Object.entries(LOOKALIKES).find(
        ([name, pattern]) => pattern.test(text) || (name === 'number' && pattern.test(asGoReads(text))),
      )?.[0];
