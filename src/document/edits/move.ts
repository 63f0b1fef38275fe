import type { Mark } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { holds, textOf } from '../blocks/block.js';
import { claimBelow, pinOwnLines, splitBefore } from '../blocks/ownership.js';
import { isDirective } from '../blocks/shapes.js';
import { keepingColumns } from '../habits/alignment.js';
import { modelKey } from '../habits/punctuation.js';
import { shifted } from '../paths/expand.js';
import { samePath, startsWith } from '../paths/path.js';
import { strayComments } from '../tree/contents.js';
import { reindentLines } from '../tree/lines.js';
import { type Entry, depthOf, isDirect, nextOf, previousOf, remember, setKeys, sharesLine } from '../tree/nodes.js';
import { PathNode, definesNothing } from '../tree/path-node.js';
import { bodyText } from '../tree/print.js';
import type { KeyText, Name } from '../tree/spans.js';
import { add, neighboursIn, nest, parentFor } from './add.js';
import { asRows } from './comments.js';
import type { Edit } from './edit.js';
import { Fragment } from './fragment.js';
import { spellKeys, wholeKey } from './keys.js';
import { releaseMarkers } from './markers.js';
import { remove, restore, takeOut } from './remove.js';
import { rename } from './rename.js';
import { replace } from './replace.js';
import type { Context } from './syntax.js';
import { nameOf } from './write.js';

/** Moves the entry at `path`, whose data is `data`. A target index counts without the entry, if that is in the same list. */
export function move(root: PathNode, edit: Extract<Edit, { op: 'move' }>, data: unknown, context: Context): void {
  const { path, to, placement } = edit;
  const source = root.at(path)!;
  const isAmongSiblings = typeof source.name === 'string' && samePath(path.slice(0, -1), to.slice(0, -1));
  if (isAmongSiblings && samePath(path, to)) {
    const fragment = Fragment.from(source, data, 'moved');
    // A neighbour that is alone in a pair for a moment must not take that for its own.
    const siblings = source.first.history.formerPairs?.length
      ? [previousOf(source.first) ?? [], nextOf(source.first) ?? []].flat()
      : [];
    for (const entry of [...source.keys.map((key) => key.entry), ...siblings]) pinOwnLines(entry);
    takeOut(source, context);
    add(root, to, fragment, placement, context);
    for (const sibling of siblings) remember(sibling, { isPinned: false });
    return;
  }
  if (isAmongSiblings && !(placement.before ?? placement.after ?? placement.position))
    return rename(source, to.at(-1) as string, context);
  if (startsWith(path, to)) return moveUp(source, root.at(to)!, data, context);
  const isDown = startsWith(to, path);
  const [parent, rest] = isDown ? [source, to.slice(path.length)] : parentFor(root, to);
  const names = rest.map(nameOf);
  const near = isDown ? {} : neighboursIn(parent, rest[0]!, placement);
  if (context.nesting.movesInPlace?.(source, parent, names, near)) {
    return respell(source, [...parent.names, ...names], context);
  }
  if (isDown) return moveDown(source, rest, data, !!edit.leavesRemarks, context);
  const fragment = Fragment.from(source, data, 'moved');

  for (const { entry } of source.keys) pinOwnLines(entry);
  const [from, index] = [path.at(-1), to.at(-1)];
  const isForward =
    parent === source.parent && rest.length === 1 && typeof index === 'number' && index > (from as number);
  // Adding first lets the entry take after neighbours that its removal would leave empty.
  const target = isForward ? to.with(-1, index + 1) : to;
  add(root, target, fragment, placement, context);
  remove(root.at(shifted(path, target.slice(0, target.length - rest.length + 1), 1))!, context);
}

/** The entry keeps its key, and the value goes below it with the comments. `leavesRemarks`: but for its prose. */
function moveDown(source: PathNode, rest: Path, data: unknown, leavesRemarks: boolean, context: Context): void {
  const { mainEntry } = source;
  // An item has one definition, so an optional override cannot follow into a list.
  const overrides = rest.some((key) => typeof key === 'number')
    ? source.keys.filter((key) => key !== source.key && definesNothing(key))
    : [];
  for (const { entry } of overrides) {
    const mark: Mark = { kind: 'substitution', text: entry.value };
    context.report.warnings.push({ code: 'OVERRIDE_KEPT', path: source.path, mark });
  }
  const keys = source.keys.filter((key) => !overrides.includes(key));
  const fragment = Fragment.from(
    overrides.length ? new PathNode(source.parent, source.name, keys) : source,
    data,
    'moved',
  );
  releaseMarkers(keys.map(({ entry }) => entry));
  keys.forEach((key, index) => {
    const { entry } = key;
    const copy = fragment.node.keys[index]!.entry;
    // Block comments before the key stay on its line.
    const lifted = asRows(context.file.commentsBetween(entry.indent), copy.indent, context.file);
    copy.before = copy.before.slice(0, copy.before.length - lifted.length);
    remember(copy, { ownLines: copy.before });
    if (!sharesLine(entry)) partComments(entry, copy, leavesRemarks && entry === mainEntry && isDirect(key));
    if (strayComments(entry).length) context.spelling.introduce(entry);
    // All that is inside has been taken along.
    const value = entry.layout !== 'inline' ? '' : entry.kind === 'map' ? '{}' : '[]';
    if (entry.kind !== 'scalar') Object.assign(entry, { children: undefined, body: '', value });
    entry.props = '';
    remember(entry, { ownLines: '', isPinned: false });
  });
  replace(source, nest(rest, fragment), { ...context, report: { ...context.report, droppedComments: [] } });
}

/** Leaves each comment around an entry either there or with its copy. */
function partComments(entry: Entry, copy: Entry, leavesRemarks: boolean): void {
  const { free, own } = splitBefore(entry);
  const left = own.slice(0, leavesRemarks ? own.findLastIndex(({ kind }) => kind !== 'directive') + 1 : 0);
  const below = holds(left, 'marker') ? entry.below : '';
  const after = leavesRemarks && !isDirective(entry.after) ? entry.after : '';
  copy.before = copy.before.slice(textOf(left).length);
  copy.below = copy.below.slice(below.length);
  if (after) copy.after = '';
  Object.assign(entry, { before: textOf([...free, ...left]), after, below });
}

/** The entry takes the place of one that holds it. */
function moveUp(source: PathNode, target: PathNode, data: unknown, context: Context): void {
  const { root, names } = target;
  const { dottedKeys, valuesAreText } = context.file.grammar;
  const isOnlyInKeys = target.keys.length === source.keys.length && !target.keys.some(isDirect);
  if (
    (dottedKeys || valuesAreText) &&
    isOnlyInKeys &&
    source.keys.every((key, at) => key.entry === target.keys[at]!.entry)
  )
    return respell(source, names, context);
  const fragment = Fragment.from(source, data, 'moved');
  remove(source, context);
  const remaining = root.at(names);
  if (remaining) replace(remaining, fragment, context);
  else restore(target, fragment, context);
}

function shift(entry: Entry, indent: string): void {
  if (indent === entry.indent) return;
  claimBelow(entry);
  const { free, own } = splitBefore(entry);
  const moved = (lines: string): string => reindentLines(lines, entry.indent, indent, entry.parent.file);
  Object.assign(entry, {
    before: textOf(free) + moved(textOf(own)),
    body: moved(bodyText(entry)),
    children: undefined,
    indent,
  });
}

/** Changes the keys of each entry so that they spell `names`, and leaves the entries where they are. */
function respell(source: PathNode, names: readonly Name[], context: Context): void {
  const { root } = source;
  const oldNames = source.names;
  const keys = [...source.keys];
  source.unregister();
  const entries = keys.map((key) => {
    const { entry } = key;
    const depth = depthOf(key);
    const outer = oldNames.length - depth - 1;
    const stem = names.slice(outer).map((name, index): KeyText => {
      const old = entry.keys.slice(0, depth + 1).find((one) => one.name === name);
      return { name, text: old?.text ?? '', lead: entry.keys[index]?.lead ?? '' };
    });
    const { lead } = entry.keys[0]!;
    const { dottedKeys } = context.file.grammar;
    // The quotes of a key such as 'time-out' say nothing of its new parents'.
    const likeFor = (name: string): KeyText =>
      dottedKeys ? wholeKey(entry) : (name !== stem.at(-1)!.name && modelKey(entry, name)) || key;
    remember(entry, { formerOwner: entry.parent.owner });
    keepingColumns(entry, () => {
      setKeys(entry, spellKeys([...stem, ...entry.keys.slice(depth + 1)], entry.parent, likeFor, context));
      entry.keys[0]!.lead = lead;
    });
    const indent = context.nesting.indentFor?.(entry);
    if (indent !== undefined) shift(entry, indent);
    return entry;
  });
  for (const entry of entries) root.register(entry);
}
