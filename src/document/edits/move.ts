import type { Report } from './syntax.js';
import { keepingColumns } from '../habits/alignment.js';
import { shifted } from '../paths/expand.js';
import { samePath, startsWith } from '../paths/path.js';
import { type Entry, type KeyText, type Name, depthOf, isItem, setKeys, sharesLine } from '../tree/nodes.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { bodyText } from '../tree/print.js';
import { reindentLines } from '../tree/lines.js';
import type { Place } from '../tree/place.js';
import type { Path, Placement } from '../basics/types.js';
import { add, nest, parentFor, positionIn } from './add.js';
import { Carried, strayComments } from './carried.js';
import { remove, restore, takeOut } from './remove.js';
import { rename } from './rename.js';
import { replace } from './replace.js';
import { joinKeys, nameOf, syntaxOf } from './write.js';

/** Moves the entry at `path`, whose data is `data`. A target index counts without the entry, if that is in the same list. */
export function move(root: Place, path: Path, to: Path, data: unknown, placement: Placement, report: Report): void {
  const source = root.at(path)!;
  const isAmongSiblings = typeof source.name === 'string' && samePath(path.slice(0, -1), to.slice(0, -1));
  if (isAmongSiblings && samePath(path, to)) {
    const carried = Carried.from(source, data, false);
    takeOut(source);
    return add(root, to, carried, placement, report);
  }
  if (isAmongSiblings && !(placement.before ?? placement.after)) return rename(source, to.at(-1) as string);
  if (startsWith(path, to)) return moveUp(source, root.at(to)!, data, report);
  const isDown = startsWith(to, path);
  const [parent, rest] = isDown ? [source, to.slice(path.length)] : parentFor(root, to);
  const names = rest.map(nameOf);
  if (syntaxOf(root).movesInPlace?.(source, parent, names, isDown ? {} : positionIn(parent, rest[0]!, placement))) {
    return respell(source, [...parent.names, ...names]);
  }
  const carried = Carried.from(source, data, false);
  if (isDown) return moveDown(source, nest(rest, carried), report);

  const [from, index] = [path.at(-1), to.at(-1)];
  const isForward =
    parent === source.parent && rest.length === 1 && typeof index === 'number' && index > (from as number);
  // Adding first lets the entry take after neighbours that its removal would leave empty.
  const target = isForward ? to.with(-1, index + 1) : to;
  add(root, target, carried, placement, report);
  remove(root.at(shifted(path, target.slice(0, target.length - rest.length + 1), 1))!, report);
}

/** The entry keeps its key, and the value goes below it with the comments. */
function moveDown(source: Place, nested: unknown, report: Report): void {
  for (const { entry } of source.keys) {
    if (!sharesLine(entry)) Object.assign(entry, { before: splitBefore(entry).free, after: '', below: '' });
    if (strayComments(entry).length) entry.parent.syntax.introduce(entry);
    entry.props = '';
  }
  const carriedAlong: Report = { ...report, droppedComments: [] };
  replace(source, nested, carriedAlong);
}

/** The entry takes the place of one that holds it. */
function moveUp(source: Place, target: Place, data: unknown, report: Report): void {
  const { root, names } = target;
  const carried = Carried.from(source, data, false);
  remove(source, report);
  const remaining = root.at(names);
  if (remaining) replace(remaining, carried, report);
  else restore(target, carried, report);
}

function shift(entry: Entry, indent: string): void {
  if (indent === entry.indent) return;
  claimBelow(entry);
  const { free, own } = splitBefore(entry);
  const moved = (lines: string): string => reindentLines(lines, entry.indent, indent, entry.parent.syntax);
  Object.assign(entry, { before: free + moved(own), body: moved(bodyText(entry)), children: undefined, indent });
}

/** Changes the keys of each entry so that they spell `names`, and leaves the entries where they are. */
function respell(source: Place, names: readonly Name[]): void {
  const { root } = source;
  const oldNames = source.names;
  const keys = [...source.keys];
  source.forget();
  const entries = keys.map((key) => {
    const { entry } = key;
    const depth = depthOf(key);
    const outer = oldNames.length - depth - 1;
    const stem = names.slice(outer).map((name, index): KeyText => {
      const old = entry.keys.slice(0, depth + 1).find((one) => one.name === name);
      const text = old?.text ?? (isItem(name) ? '' : entry.parent.syntax.spellKey(name, entry.parent, key));
      return { name, text, lead: entry.keys[index]?.lead ?? '' };
    });
    const { lead } = entry.keys[0]!;
    entry.origin = entry.parent.owner;
    keepingColumns(entry, () => {
      setKeys(entry, joinKeys([...stem, ...entry.keys.slice(depth + 1)]));
      entry.keys[0]!.lead = lead;
    });
    const indent = entry.parent.syntax.indentFor?.(entry);
    if (indent !== undefined) shift(entry, indent);
    return entry;
  });
  for (const entry of entries) root.enrol(entry);
}
