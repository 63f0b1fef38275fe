/**
 * Reads the indexes in dotted keys, as Spring has them. `hosts` is a list here:
 *
 *     shop.hosts[0].name=north
 *     shop.hosts[1].name=south
 */
import { OWN_VALUE, partsOf } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';

const INDEXED = /^([^[\]]+)((?:\[(?:0|[1-9]\d{0,8})\])+)$/;

export const hasIndex = (text: string): boolean => /\[\d+\]/.test(text);

/** The key that spells a path. */
export const keyFor = (path: Path): string =>
  path.reduce<string>((key, name, at) => {
    if (typeof name === 'number') return `${key}[${name}]`;
    return at && name !== OWN_VALUE ? `${key}.${name}` : key + name;
  }, '');

function stepsOf(key: string): Path {
  return partsOf(key).flatMap((part): Path => {
    const [, name, indexes] = INDEXED.exec(part) ?? [];
    return name ? [name, ...indexes!.slice(1, -1).split('][').map(Number)] : [part];
  });
}

/** What the keys of a file say of one path. */
interface Use {
  below: Map<string | number, Use>;
  items: number;
  isValue: boolean;
  isMap: boolean;
  isOutOfOrder: boolean;
}

const newUse = (): Use => ({ below: new Map(), items: 0, isValue: false, isMap: false, isOutOfOrder: false });

function note(root: Use, steps: Path): void {
  let use = root;
  for (const step of steps) {
    if (typeof step === 'string') use.isMap = true;
    else if (!use.below.has(step)) use.isOutOfOrder ||= step !== use.items++;
    if (!use.below.has(step)) use.below.set(step, newUse());
    use = use.below.get(step)!;
  }
  use.isValue = true;
}

/** An item, unlike a key, cannot be several things at once. */
const isSoundItem = (use: Use): boolean => (use.items ? isList(use) : !(use.isValue && use.isMap));

const verdicts = new WeakMap<Use, boolean>();

function isList(use: Use): boolean {
  if (!verdicts.has(use))
    verdicts.set(use, !use.isValue && !use.isMap && !use.isOutOfOrder && [...use.below.values()].every(isSoundItem));
  return verdicts.get(use)!;
}

/**
 * The path of each of a file's keys. Indexes make a list where they count up from 0, and its name has no other use.
 * Any others stay a part of their names.
 */
export function pathsOf(keys: readonly string[], maxDepth: number): Path[] {
  const root = newUse();
  const all = keys.map((key) => (stepsOf(key).length > maxDepth ? partsOf(key) : stepsOf(key)));
  for (const steps of all) note(root, steps);
  return all.map((steps) => {
    const path: (string | number)[] = [];
    let [use, isName] = [root, false];
    for (const step of steps) {
      isName = typeof step === 'number' && (isName || !isList(use));
      path.push(isName ? `${path.pop()}[${step}]` : step);
      use = use.below.get(step)!;
    }
    return path;
  });
}
