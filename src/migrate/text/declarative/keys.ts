/** The field `keys`, which picks among the matches of a path by their last key. */
import type { Path } from '../../../document/basics/types.js';

export const endsInOneOf =
  (keys: readonly string[]) =>
  (path: Path): boolean => {
    const last = path.at(-1);
    return typeof last === 'string' && keys.some((key) => fits(last, key));
  };

/** A `*` is any text. Taking each part as early as it comes needs no backtracking. */
function fits(name: string, key: string): boolean {
  const [first = '', ...parts] = key.split('*');
  const last = parts.pop();
  if (last === undefined) return name === key;
  let at = first.length;
  for (const part of parts) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}
