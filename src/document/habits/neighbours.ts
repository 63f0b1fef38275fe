/** The entries that a new one takes its looks from. */
import { type Entry, indexOf, isListItem, isRoot, lastKey } from '../tree/nodes.js';
import { open } from '../tree/open.js';

const REACH = 4;

/** The nearest siblings of the same sort (headers, or not), those above first. */
export function neighbours(entry: Entry): Entry[] {
  const { entries } = entry.parent;
  const index = indexOf(entry);
  const near = [
    ...entries.slice(Math.max(0, index - REACH), index).reverse(),
    ...entries.slice(index + 1, index + 1 + REACH),
  ];
  return near.filter((other) => (other.layout === 'section') === (entry.layout === 'section'));
}

/** The children of the nearest collection that is written like the entry's own, the last first. */
export function cousins(entry: Entry): Entry[] {
  const owner = entry.parent.owner;
  if (!owner || isRoot(owner)) return [];
  for (const other of models(owner)) {
    if (other.kind !== owner.kind || other.layout !== owner.layout) continue;
    const { entries } = open(other);
    if (entries.length) return entries.slice(-2 * REACH).reverse();
  }
  return [];
}

export function models(entry: Entry): Entry[] {
  const siblings = neighbours(entry);
  return siblings.length ? siblings : cousins(entry);
}

/** The entry with the same key in the list item next door. */
export function counterpart(entry: Entry): Entry | undefined {
  const owner = entry.parent.owner;
  if (!owner || typeof lastKey(owner).name === 'string') return undefined;
  return cousins(entry).find((cousin) => lastKey(cousin).name === lastKey(entry).name);
}

/** The first answer that `read` has for the entry's models, or else for those of the entries that hold it. */
export function fromModels<T>(entry: Entry, read: (model: Entry) => T | undefined): T | undefined {
  for (let at: Entry | undefined = entry; at && !isRoot(at); at = at.parent.owner) {
    for (const model of at === entry ? models(at) : [at, ...neighbours(at)]) {
      const answer = read(model);
      if (answer !== undefined) return answer;
    }
  }
  return undefined;
}

/** The style that most of the entry's models show. `styleOf` gives nothing for one that had no choice. */
export function prevailing<T>(entry: Entry, styleOf: (model: Entry) => T | undefined): T | undefined {
  const twin = counterpart(entry);
  const votes = (entries: Entry[]): T[] => entries.map(styleOf).filter((style) => style !== undefined);
  const groups = [() => (twin ? [twin] : []), () => neighbours(entry), () => cousins(entry)];
  for (const group of groups) {
    const styles = votes(group());
    const count = (style: T): number => styles.filter((other) => other === style).length;
    if (styles.length) return styles.reduce((best, style) => (count(style) > count(best) ? style : best));
  }
  return undefined;
}

/** The separator that a new key's models have, without any padding for alignment. */
export function modelSeparator(entry: Entry, sign: RegExp): string | undefined {
  return fromModels(entry, (model) => {
    const { separator, layout } = model;
    const isPlain = layout === 'inline' && !isListItem(model) && (model.value !== '' || model.children);
    return isPlain && /^[ \t]*\S[ \t]*$/.test(separator) && sign.test(separator)
      ? separator.replace(/ +/g, ' ')
      : undefined;
  });
}
