/** Gives parts their values. The data have the last word: what is borrowed is written out, and what is overridden goes. */
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, fingerprint, isList, kindOf } from '../basics/values.js';
import { describePath } from '../paths/path.js';
import { notesWithin, turnIntoNotes } from './notes.js';
import { type Part, type Warn, isCollection, isLive, newPart, partsIn, tagOf, withPaths } from './part.js';

const SHORT_LIST = 60;

export function settle(part: Part, data: unknown, path: Path, warn: Warn): void {
  if (tagOf(part) && part.parent) return;
  const live = part.children.filter(isLive);
  if (data === null && !live.length && part.parent) part.value = null;
  else if (part.kind !== kindOf(data) || (isList(data) && data.length !== live.length)) {
    part.above = part.above.concat(notesWithin(part));
    const inner = part.children.flatMap((child) => [...partsIn(child)]);
    part.marks = part.marks.concat(inner.flatMap(({ marks }) => marks));
    fill(part, data);
  } else if (part.kind === 'scalar') part.value = data;
  else if (part.kind === 'list') live.forEach((item, at) => settle(item, childOf(data, at), [...path, at], warn));
  else settleMap(part, data, path, warn);
  warnOfLinks(part, data, path, warn);
}

function warnOfLinks({ marks }: Part, data: unknown, path: Path, warn: Warn): void {
  for (const mark of new Set(marks.filter((one) => !/^(?:anchor|tag) /.test(one)))) {
    const isText = fingerprint(data).includes(mark.slice(mark.indexOf(' ') + 1));
    // One that has no value is reported when the target refuses it.
    if (isText && typeof data === 'object' && kindOf(data) === 'scalar') continue;
    const fate = isText ? 'is now plain text' : 'is written out, and no longer follows its source';
    warn(path, `The ${mark} in ${describePath(path)} ${fate}`);
  }
}

function settleMap(map: Part, data: unknown, path: Path, warn: Warn): void {
  const live = map.children.filter(isLive);
  const isDormant = ({ entry }: Part): boolean => !!entry?.parent.file.grammar.isDormant?.(entry.value);
  const inForce = new Map(live.filter((child) => !isDormant(child)).map((child) => [child.name!, child]));
  let borrowed = entriesOf(data).filter(([name]) => !inForce.has(name as string));
  const takeBorrowed = (): Part[] => {
    const parts = borrowed.map(([name, value]) => fill(newPart(map, name as string, 'scalar'), value));
    borrowed = [];
    return parts;
  };
  const children = withPaths(map, path).flatMap(([child, at]): Part[] => {
    if (!isLive(child)) return [child];
    const value = childOf(data, child.name!);
    if (value !== undefined && inForce.get(child.name!) === child) return (settle(child, value, at, warn), [child]);
    const marks = [...partsIn(child)].flatMap((one) => one.marks);
    if (value === undefined && marks.some((mark) => mark.startsWith('alias '))) {
      warnOfLinks({ ...child, marks }, undefined, path, warn);
      const above = [...child.above, ...(child.remark ? [child.remark.note] : []), ...notesWithin(child)];
      return [{ ...newPart(map, undefined, 'notes'), above, below: child.below }, ...takeBorrowed()];
    }
    const what = marks[0] ? `The ${marks[0]}` : `An overridden value of ${describePath(at)}`;
    warn(value === undefined ? path : at, `${what} became a comment`);
    turnIntoNotes(child, at);
    return [child, ...(value === undefined ? takeBorrowed() : [])];
  });
  map.children = takeBorrowed().concat(children);
}

function fill(part: Part, data: unknown): Part {
  part.kind = kindOf(data);
  part.value = isCollection(part) ? undefined : data;
  part.children = entriesOf(data).map(([key, child]) =>
    fill(newPart(part, typeof key === 'string' ? key : undefined, 'scalar'), child),
  );
  part.isOneLine = isList(data) && !part.children.some(isCollection) && fingerprint(data).length < SHORT_LIST;
  return part;
}
