/** Paths in migrations, which start with a file's key when the config has several files. */
import { EmendError } from '../../../document/basics/errors.js';
import { suggest } from '../../../document/basics/suggest.js';

/** The file's key, if there are several, and the path within that file. */
export function splitAddress(
  address: string,
  keys: readonly string[],
  mayBeRoot = false,
): [string | undefined, string] {
  if (keys.length < 2) return [undefined, address];
  const leads = (one: string): boolean => address.startsWith(`${one}.`) || address.startsWith(`${one}[`);
  const [key] = keys.filter(leads).sort((a, b) => b.length - a.length);
  // In `app..port`, both dots belong to the path.
  const path = address.slice(key?.length).replace(/^\.(?!\.)/, '');
  if (key !== undefined && (path || mayBeRoot)) return [key, path];
  const [start = ''] = address.split(/[.[]/);
  const problem = keys.includes(start)
    ? `needs a path after the file's key, as in "${start}.name"`
    : `must start with the key of a file; ${suggest(start, keys)}`;
  throw new EmendError('BAD_PATH', `The path "${address}" ${problem}`);
}

/** The key that `rename_field` gives. */
export function newName(from: string, to: string, keys: readonly string[]): string {
  const [[fromFile], [toFile, name]] = [splitAddress(from, keys), splitAddress(to, keys)];
  if (fromFile === toFile) return name;
  throw new EmendError('BAD_PATH', `"${to}" is in another file than "${from}"; use move_field`);
}
