import { isList, isMap } from '../../document/basics/values.js';
import { quotedPattern } from '../../document/tree/scan.js';
import { unquotedValue } from './scanner.js';
import { Unresolved } from './unresolved.js';

export const STRING = `"""[^]*?"{3,}|${quotedPattern('"')}`;

export const isBareKey = (name: string): boolean => /^[\w-]+$/.test(name) && name !== 'include';

export const keyText = (name: string): string => (isBareKey(name) ? name : JSON.stringify(name));

export const substitutionText = (path: readonly string[], optional = false): string =>
  `\${${optional ? '?' : ''}${path.map(keyText).join('.')}}`;

/** Whether text reads back as itself without quotes. */
export const isBareString = (text: string): boolean =>
  /^[\w/][\w./%-]*(?: [\w./%-]+)*$/.test(text) && !text.includes('//') && unquotedValue(text) === text;

/** Data on one line. */
export function inlineText(data: unknown): string {
  if (data instanceof Unresolved) return data.source;
  if (isList(data)) return `[${data.map(inlineText).join(', ')}]`;
  if (!isMap(data)) return typeof data === 'string' ? JSON.stringify(data) : String(data);
  const fields = Object.entries(data).map(([name, value]) => `${keyText(name)} = ${inlineText(value)}`);
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}
