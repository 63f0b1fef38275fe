/** What scalars mean, by the core schema of YAML 1.2. */
import { narrowInteger } from '../../document/basics/values.js';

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

export function plainValue(text: string): unknown {
  if (text.length <= 5 && WORDS.has(text)) return WORDS.get(text);
  if (text[0]! > '9') return text;
  if (INTEGER.test(text)) return text.length < 15 ? Number(text) : narrowInteger(BigInt(text));
  return FLOAT.test(text) ? Number(text) : text;
}

/** `str` for `!!str`, and so on; nothing for an application's own tag. */
export const coreType = (tag: string): string | undefined => /^(?:!!|!<tag:yaml\.org,2002:)(\w+)/.exec(tag)?.[1];

/** Any tag but those of the core schema leaves the text as it is: what it means is the application's affair. */
export function taggedValue(text: string, tag: string): unknown {
  const [type, value] = [coreType(tag), plainValue(text)];
  if (type === 'null') return value === null ? value : text;
  if (type === 'bool') return typeof value === 'boolean' ? value : text;
  if (type === 'int') return INTEGER.test(text) ? value : text;
  return type === 'float' && (typeof value === 'number' || typeof value === 'bigint') ? Number(value) : text;
}

const LOOKALIKES = {
  boolean: /^(?:y|n|yes|no|on|off)$/i,
  number: /^[-+]?(?:0b[01_]+|0x[\da-f_]+|0o[0-7_]+|(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]*)(?:e[-+]?\d+)?)$/i,
  timestamp: /^\d{4}-\d\d?-\d\d?(?:(?:T|[ \t]+)\d\d?:\d\d?:\d\d?(?:\.\d*)?[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?)?)?$/i,
  special: /^(?:=|<<|true|false|null)$/i,
};

/** What readers of YAML 1.1, which most programs still are, take a plain string for. */
export const lookalikeOf = (text: string): string | undefined =>
  text === '.' ? undefined : Object.entries(LOOKALIKES).find(([, pattern]) => pattern.test(text))?.[0];
