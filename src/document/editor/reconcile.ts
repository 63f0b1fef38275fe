/** Turns "this was the data, and this is to be" into the fewest edits. */
import { dataOf } from './accept.js';
import type { Editor } from './editor.js';
import { Carried } from '../edits/carried.js';
import { replacements } from '../basics/sequence.js';
import type { Path } from '../basics/types.js';
import {
  type DataMap,
  entriesOf,
  equal,
  fingerprint,
  isEmptyCollection,
  isList,
  isMap,
  kindOf,
  mapChildren,
} from '../basics/values.js';

/** `old` is a copy of what was at `path`. Only what differs from it is written, so edits that reach aliases stand. */
export function reconcile(editor: Editor, path: Path, old: unknown, next: unknown): number {
  const rereads = editor.file.rereads;
  const plain = (value: unknown, at: Path): unknown => dataOf(value, editor.file.syntax, at);

  const visit = (at: Path, from: unknown, to: unknown): number => {
    const current = editor.valueAt(at);
    if (editor.file.rereads !== rereads && !equal(current, from)) {
      // An edit at an anchor got here first.
      return equal(from, plain(to, at)) ? 0 : put(at, to);
    }
    if (isMap(from) && isMap(to)) return visitMap(at, from, to);
    if (isList(from) && isList(to)) return visitList(at, from, to);
    return kindOf(to) === 'scalar' && editor.holds(at, to) ? 0 : editor.replace(at, reusing(at, from, to));
  };

  /** A value that is only being wrapped, as `a` in `[a]`, or unwrapped, keeps its text and the comments inside it. */
  const reusing = (at: Path, from: unknown, to: unknown): unknown => {
    const carry = (path: Path): Carried | undefined => {
      const carried = editor.carry(path);
      return carried instanceof Carried && carried.isSelfContained ? carried : undefined;
    };
    const [only, ...others] = entriesOf(from);
    if (only && !others.length && equal(only[1], to) && kindOf(to) !== 'scalar') return carry([...at, only[0]]) ?? to;
    const wrapped = from === null ? undefined : entriesOf(to).find(([, child]) => equal(child, from));
    const carried = wrapped && at.length ? carry(at)?.bare() : undefined;
    return carried ? mapChildren(to, (child, key) => (key === wrapped![0] ? carried : child)) : to;
  };

  const put = (at: Path, value: unknown, placement = {}): number =>
    editor.has(at) ? reconcile(editor, at, editor.snapshot(at), value) : editor.add(at, value, placement);

  const visitMap = (at: Path, from: DataMap, to: DataMap): number => {
    const gone = new Set(Object.keys(from).filter((key) => !Object.hasOwn(to, key)));
    const keys = Object.keys(to);
    const lastKept = keys.findLastIndex((key) => Object.hasOwn(from, key));
    let count = 0;
    keys.forEach((key, index) => {
      if (Object.hasOwn(from, key)) return void (count += visit([...at, key], from[key], to[key]));
      // A telling value that turns up under another key was renamed, and keeps its comments.
      const oldKey = gone.size && isTelling(to[key]) && [...gone].find((candidate) => equal(from[candidate], to[key]));
      if (typeof oldKey === 'string') {
        gone.delete(oldKey);
        return void (count += editor.rename([...at, oldKey], key, {}));
      }
      const placement =
        index > lastKept
          ? {}
          : index
            ? { after: keys[index - 1] }
            : { before: keys.find((one) => Object.hasOwn(from, one)) };
      count += put([...at, key], to[key], placement);
    });
    // Removing last keeps the map's layout for the new keys.
    for (const key of gone) if (editor.has([...at, key])) count += editor.remove([...at, key]);
    if (!editor.has(at)) editor.add(at, {});
    return count;
  };

  const visitList = (at: Path, from: unknown[], to: unknown[]): number => {
    const sources = pairItems(
      from.map(fingerprint),
      to.map((item, index) => fingerprint(plain(item, [...at, index]))),
    );
    const kept = new Set(sources);
    // The old index of each item that is in the list now; new items have none.
    const list: (number | undefined)[] = [...from.keys()];
    let [count, cursor] = [0, 0];
    const skipLeavers = (): void => {
      while (cursor < list.length && !kept.has(list[cursor])) cursor++;
    };
    to.forEach((item, index) => {
      const source = sources[index];
      skipLeavers();
      if (source === undefined) {
        count += editor.add([...at, cursor], item);
        list.splice(cursor++, 0, undefined);
        return;
      }
      const found = list.indexOf(source, cursor);
      if (found !== cursor) {
        count += editor.move([...at, found], [...at, cursor], {});
        list.splice(cursor, 0, ...list.splice(found, 1));
      }
      count += visit([...at, cursor++], from[source], item);
    });
    for (let index = list.length - 1; index >= 0; index--) {
      if (list[index] !== undefined && !kept.has(list[index])) count += editor.remove([...at, index]);
    }
    return count;
  };

  return visit(path, old, next);
}

/** Whether two entries are unlikely to have this value by chance. */
const isTelling = (value: unknown): boolean =>
  ![true, false, null, 0, 1, -1, ''].includes(value as null) && !isEmptyCollection(value);

/** For each new item, the index of the old one that it is: unchanged, moved, or edited where it stood. */
export function pairItems(from: string[], to: string[]): (number | undefined)[] {
  const runs = replacements(from, to);
  const sources: (number | undefined)[] = [];
  const unpaired = new Map<string, number[]>();
  let next = 0;
  for (const { aStart, aEnd, bEnd } of [...runs, { aStart: from.length, aEnd: from.length, bEnd: to.length }]) {
    while (next < aStart) sources.push(next++);
    while (sources.length < bEnd) sources.push(undefined);
    for (; next < aEnd; next++) unpaired.set(from[next]!, [...(unpaired.get(from[next]!) ?? []), next]);
  }
  to.forEach((print, index) => (sources[index] ??= unpaired.get(print)?.shift()));

  const free = new Set([...unpaired.values()].flat());
  for (const { aStart, aEnd, bStart, bEnd } of runs) {
    const olds = Array.from({ length: aEnd - aStart }, (_, offset) => aStart + offset).filter((index) =>
      free.has(index),
    );
    const news = Array.from({ length: bEnd - bStart }, (_, offset) => bStart + offset).filter(
      (index) => sources[index] === undefined,
    );
    for (const [oldIndex, newIndex] of pairAlike(olds, news, (a, b) => likeness(from[a]!, to[b]!)))
      sources[newIndex] = oldIndex;
  }
  return sources;
}

/** Pairs two runs in order. Where one is longer, it skips those that are least like their would-be partners. */
function pairAlike(olds: number[], news: number[], score: (old: number, next: number) => number): [number, number][] {
  const swapped = olds.length > news.length;
  const [short, long] = swapped ? [news, olds] : [olds, news];
  let start = 0;
  return short.map((one, position) => {
    const candidates = long.slice(start, Math.min(start + 50, long.length - short.length + position + 1));
    const scores = candidates.map((other) => (swapped ? score(other, one) : score(one, other)));
    start += scores.indexOf(Math.max(...scores));
    const other = long[start++]!;
    return swapped ? [other, one] : [one, other];
  });
}

/** How many fields two fingerprints share. */
function likeness(a: string, b: string): number {
  const fields = new Set(a.split(/[,{}[\]]/));
  return b.split(/[,{}[\]]/).filter((field) => field && fields.has(field)).length;
}
