import type { Definition, Place, Reference } from './model.js';
import type { Source } from './source.js';

/** Where a value stands, which decides where its substitutions look. */
export interface Scope {
  source: Source;
  /** The files that are being read, outermost first. */
  files: (string | undefined)[];
  /** Where a substitution's path starts: where this file is included, or else at the root. */
  homes: [Place] | [Place, Place];
  /** Where `path` starts: at `homes`, or at the nearest list item, which no substitution can name. */
  owners: [Place] | [Place, Place];
  path: string[];
  /** Whether an object around this value merges with others, which may hold earlier definitions of the same key. */
  merges: boolean;
  /** The field whose formula this value is written in, as `b` is in `a = ${x} { b = ... }`. */
  formula: (Field & { lookedBack: boolean }) | undefined;
}

interface Field {
  place: Place;
  earlier: Definition | undefined;
}

export function rootScope(root: Definition, source: Source): Scope {
  const homes: Scope['homes'] = [{ root, keys: [] }];
  return { source, files: [source.file], homes, owners: homes, path: [], merges: false, formula: undefined };
}

export function itemScope(scope: Scope, item: Definition): Scope {
  return { ...scope, owners: [{ root: item, keys: [] }], path: [] };
}

export function includedScope(scope: Scope, source: Source): Scope {
  const homes: Scope['homes'] = [placeOf(scope), scope.homes[1] ?? scope.homes[0]];
  return { ...scope, source, files: [...scope.files, source.file], homes, owners: homes, path: [] };
}

export function withinFormula(scope: Scope, earlier: Definition | undefined): Scope {
  return scope.formula ? scope : { ...scope, formula: { place: placeOf(scope), earlier, lookedBack: false } };
}

/** A substitution for `path`, from each of `starts`, in a value that overrides `earlier`. */
export function referenceIn(
  scope: Scope,
  earlier: Definition | undefined,
  starts: Place[],
  path: string[],
  optional: boolean,
): Reference {
  const { formula, merges } = scope;
  const own = { place: placeOf(scope), earlier };
  const places = starts.flatMap((start) => {
    const place = extend(start, path);
    if (formula && contains(formula.place, place)) {
      formula.lookedBack = true;
      // Where finding nothing would be an error, the field's final value is of more use.
      return [...lookBack(formula, place), ...(optional ? [] : [place])];
    }
    if (contains(own.place, place)) return [...lookBack(own, place), ...(merges ? [place] : [])];
    // An object around the substitution is a cycle, which to an optional one counts as absent.
    return optional && contains(place, own.place) ? [] : [place];
  });
  return { kind: 'reference', path, optional, places };
}

/** A field that refers to itself, or into itself, means its earlier value. */
function lookBack({ place, earlier }: Field, target: Place): Place[] {
  return earlier ? [{ root: earlier, keys: target.keys.slice(place.keys.length) }] : [];
}

const extend = ({ root, keys }: Place, path: string[]): Place => ({ root, keys: [...keys, ...path] });

const placeOf = ({ owners, path }: Scope): Place => extend(owners[0], path);

const contains = (outer: Place, inner: Place): boolean =>
  outer.root === inner.root && outer.keys.every((key, index) => key === inner.keys[index]);
