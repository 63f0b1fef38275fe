/** How alike two values are, from 0 to 1. */
import { childOf, entriesOf, equal, fingerprint, isEmptyCollection, isMap, kindOf } from '../basics/values.js';

/** From here on, two values are taken for one that was changed. */
export const ALIKE = 0.4;

const NAMING_FIELDS = ['id', 'name', 'key', 'alias', 'login', 'repo', 'title'];

/** The field that says which one a map is, and its value. */
export function nameIn(value: unknown): [field: string, name: unknown] | undefined {
  const field = NAMING_FIELDS.find((key) => ['string', 'number'].includes(typeof childOf(value, key)));
  return field === undefined ? undefined : [field, childOf(value, field)];
}

/** The field that tells the maps of a list apart: a usual one, or else the first whose texts all differ. */
export function namingFieldOf(list: readonly unknown[]): string | undefined {
  const maps = list.filter(isMap);
  const tellsApart = (key: string): boolean =>
    new Set(maps.map((map) => childOf(map, key) ?? childOf(maps[0], key))).size === maps.length;
  const [usual] = nameIn(maps[0]) ?? [];
  if (usual !== undefined) return tellsApart(usual) ? usual : undefined;
  return Object.keys(maps[0] ?? {}).find((key) => typeof maps[0]![key] === 'string' && tellsApart(key));
}

/** Whether two maps have other names, and nothing else in common. */
export const areDistinct = (a: unknown, b: unknown): boolean =>
  !!nameIn(a) &&
  !!nameIn(b) &&
  !likeness(a, b) &&
  !entriesOf(a).some(([key, value]) => isDistinctive(value) && equal(value, childOf(b, key)));

/** The start of a text that names something, before a version, a value or arguments. */
export const stemOf = (text: string): string => /^[^\p{L}]*(?:\w+:\/\/)?[\p{L}\d_./-]*/u.exec(text)![0];

/** `naming` is the field that tells the items of their list apart. */
export function likeness(a: unknown, b: unknown, naming?: string): number {
  if (equal(a, b)) return 1;
  if (typeof a === 'string' && typeof b === 'string') return textLikeness(a, b);
  if (wraps(a, b) || wraps(b, a)) return 0.8;
  if (kindOf(a) !== kindOf(b) || kindOf(a) === 'scalar') return 0;
  const share = sharedPart(a, b);
  const isNamesake =
    naming !== undefined && childOf(a, naming) !== undefined && childOf(a, naming) === childOf(b, naming);
  const [field, name] = isNamesake ? [naming, childOf(a, naming)] : (nameIn(a) ?? []);
  const other = field === undefined ? undefined : childOf(b, field);
  if (other === undefined) return share;
  if (equal(name, other)) return 0.7 + 0.29 * share;
  // Under another name it is another thing, unless the names are close or nothing else differs.
  const isRenamed = entriesOf(a).length > 1 && equal({ ...(a as object), [field!]: other }, b);
  return isRenamed ? ALIKE : Math.min(share, likeness(name, other), ALIKE);
}

const wraps = (outer: unknown, inner: unknown): boolean =>
  isDistinctive(inner) && entriesOf(outer).some(([key, child]) => key === inner || equal(child, inner));

/** How many characters two texts have in common at their start, and then at their end. */
function commonEnds(a: string, b: string): [prefix: number, suffix: number] {
  const shorter = Math.min(a.length, b.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < shorter && a[prefix] === b[prefix]) prefix++;
  while (prefix + suffix < shorter && a.at(-1 - suffix) === b.at(-1 - suffix)) suffix++;
  return [prefix, suffix];
}

/** Whether one string is another with a part changed or added. */
export function isRewording(old: unknown, next: unknown): boolean {
  if (typeof old !== 'string' || typeof next !== 'string') return false;
  const [prefix, suffix] = commonEnds(old, next);
  return (
    likeness(old, next) >= ALIKE ||
    prefix + suffix > 0.6 * Math.max(old.length, next.length) ||
    (prefix > 3 && prefix === old.length)
  );
}

function textLikeness(first: string, second: string): number {
  const [a, b] = [first, second].map((text) => text.replace(/^\w+:\/\/(?:www\.)?/, '').toLowerCase()) as [
    string,
    string,
  ];
  const [prefix, suffix] = commonEnds(a, b);
  const share = (0.99 * (prefix + suffix / 2)) / Math.max(a.length, b.length, 1);
  return stemOf(a) && stemOf(a) === stemOf(b) ? 0.5 + share / 2 : prefix + suffix > 1 ? share * 0.8 : 0;
}

/** The part of two maps or lists that is the same. A telling value counts under any key. */
function sharedPart(a: unknown, b: unknown): number {
  const [fields, others] = [entriesOf(a), entriesOf(b)];
  let values: Set<string> | undefined;
  let shared = 0;
  for (const [key, value] of fields) {
    const other = childOf(b, key);
    if (equal(value, other)) shared += isDistinctive(value) ? 1 : 0.7;
    else if (
      isDistinctive(value) &&
      (values ??= new Set(others.map(([, one]) => fingerprint(one)))).has(fingerprint(value))
    )
      shared += 0.9;
    else if (other !== undefined && kindOf(other) === kindOf(value)) shared += 0.8 * likeness(value, other);
  }
  // One that has only gained or lost fields is still much the same.
  const size = (3 * Math.min(fields.length, others.length) + Math.max(fields.length, others.length)) / 4;
  return Math.min(0.99, shared / Math.max(size, 1));
}

/** Whether two entries are unlikely to have this value by chance. */
export const isDistinctive = (value: unknown): boolean =>
  ![true, false, null, 0, 1, -1, ''].includes(value as null) && !isEmptyCollection(value);
