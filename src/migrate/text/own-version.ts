/** The version key is Emend's, and a program's schema need not know of it. */
import type { Path } from '../../document/basics/types.js';
import { childOf, isEmptyCollection, isMap } from '../../document/basics/values.js';
import { startsWith } from '../../document/paths/path.js';
import { type Issue, type StandardSchema, type Verdict, pathOf } from './standard-schema.js';

/** With `prunes`, also without the maps that held nothing else, as `meta` in `meta.version`. */
function withoutEntry(data: unknown, [key, ...rest]: Path, prunes: boolean): unknown {
  if (!isMap(data) || key === undefined) return data;
  const child = withoutEntry(childOf(data, key), rest, prunes);
  if (rest.length && !(prunes && isEmptyCollection(child))) return { ...data, [key]: child };
  return Object.fromEntries(Object.entries(data).filter(([name]) => name !== key));
}

/** A schema that wants the version complains of its absence. That is no better than what it said before. */
function isBetter(issues: readonly Issue[], earlier: readonly Issue[], version: Path): boolean {
  const missesVersion = issues.some((issue) => pathOf(issue).length > 0 && startsWith(version, pathOf(issue)));
  return issues.length < earlier.length || (issues.length === earlier.length && !missesVersion);
}

/**
 * `schema`, which gets the data without the version if it refuses them as they are. `pathIn` finds the version. Of
 * several refusals the shortest counts, so that the owner is not told of a key that is not theirs.
 */
export function allowingVersion<T>(
  schema: StandardSchema<T>,
  pathIn: (data: unknown) => Path | undefined,
): StandardSchema<T> {
  const standard = schema['~standard'];
  if (!standard) return schema;
  const validate: typeof standard.validate = (data, options) => {
    const path = pathIn(data);
    // Whether to prune, for each further try.
    const retries = !path ? [] : path.length > 1 ? [false, true] : [false];
    const attempt = (candidate: unknown, best?: Verdict<T>): Verdict<T> | Promise<Verdict<T>> => {
      const goOn = (verdict: Verdict<T>) => {
        if (!verdict.issues) return verdict;
        const better = best?.issues && !isBetter(verdict.issues, best.issues, path!) ? best : verdict;
        return retries.length ? attempt(withoutEntry(data, path!, retries.shift()!), better) : better;
      };
      const verdict = standard.validate(candidate, options);
      return 'then' in verdict ? verdict.then(goOn) : goOn(verdict);
    };
    return attempt(data);
  };
  return { '~standard': { validate } };
}
