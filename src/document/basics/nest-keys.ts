/** Data whose keys nest at their dots, as Spring and VS Code read them. */
import { type DataMap, childOf, isList, isMap, put } from './values.js';

/** Where a key that also has longer keys keeps its own value. */
export const OWN_VALUE = '';

/** The names in a key. One with an empty part, such as `.env` or `../a`, is a single name. */
export function partsOf(key: string): string[] {
  const parts = key.split('.');
  return parts.includes('') ? [key] : parts;
}

export function nestKeys(value: unknown): unknown {
  if (isList(value)) return value.map(nestKeys);
  if (!isMap(value)) return value;
  const map: DataMap = {};
  for (const [key, child] of Object.entries(value)) {
    const [name, ...rest] = partsOf(key);
    join(
      map,
      name!,
      rest.reduceRight((inner, part) => ({ [part]: inner }), nestKeys(child)),
    );
  }
  return map;
}

function join(map: DataMap, name: string, value: unknown): void {
  const old = childOf(map, name);
  if (old === undefined || !(isMap(old) || isMap(value))) return put(map, name, value);
  const joined = isMap(old) ? old : { [OWN_VALUE]: old };
  for (const [key, child] of isMap(value) ? Object.entries(value) : [[OWN_VALUE, value] as const])
    join(joined, key, child);
  put(map, name, joined);
}
