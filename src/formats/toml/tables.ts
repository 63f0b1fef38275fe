/** Tables can be written three ways: under a header, with dotted keys, or inline. This is which, and where. */
import { copy, entriesOf, isEmptyCollection, isList, isMap, valueAt } from '../../document/basics/values.js';
import { commentedNamed } from '../../document/blocks/commented-entries.js';
import { Fragment, contentsOf, hasFragment, hasFragmentComments } from '../../document/edits/fragment.js';
import { type Form, type InsertionPoint, type Neighbours, defaultPoint } from '../../document/edits/insertion-point.js';
import { restore, takeOut } from '../../document/edits/remove.js';
import { headerPoint, inHeader, inPair, pairPoint } from '../../document/edits/sections.js';
import type { Context } from '../../document/edits/syntax.js';
import { Tally } from '../../document/habits/tally.js';
import { namesakesInFile, voteInFile } from '../../document/habits/whole-file.js';
import { type Entry, compareEntries, isDirect, isRoot } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { printCollection } from '../../document/tree/print.js';
import { type Name, isItem } from '../../document/tree/spans.js';

const hasHeaders = (fragment: Fragment): boolean => fragment.node.keys.some(inHeader);

/** Whether a node is in brackets or is brackets, where no header can reach. */
function isInline(node: PathNode): boolean {
  const key = node.keys[0]!;
  return inPair(key) && (isDirect(key) || key.entry.parent.bracketed);
}

function writtenForm(table: PathNode): Form {
  return isInline(table) ? 'value' : table.keys.some(inPair) ? 'dotted' : 'section';
}

/** Whether a value would get a header of its own. */
function takesHeader(value: unknown): boolean {
  if (value instanceof Fragment && value.file.grammar.name === 'TOML') return value.node.keys.every(inHeader);
  const contents = contentsOf(value);
  const isTable = (item: unknown): boolean =>
    isMap(contentsOf(item)) &&
    !(item instanceof Fragment && item.file.grammar.name === 'TOML' && item.soleEntry?.layout === 'inline');
  return isList(contents) ? contents.length > 0 && contents.every(isTable) : isMap(contents);
}

/** How the table is written that holds a pair. */
function formAround({ keys, parent }: Entry): Form | undefined {
  if (keys.length > 1) return 'dotted';
  return isRoot(parent.owner!) ? undefined : parent.bracketed ? 'value' : 'section';
}

/** The form of the tables that have the same keys as a new one: `ref` may always follow a dot, and `fg` a brace. */
function formOfLikes(parent: PathNode, value: unknown, isNear: boolean): Form | undefined {
  const names = entriesOf(value)
    .slice(0, 8)
    .map(([key]) => String(key));
  const holder = isDirect(parent.key) && parent.kind === 'map' ? open(parent.entry) : undefined;
  const isSibling = ({ keys, parent: own }: Entry): boolean => (keys.length > 1 ? own : own.owner!.parent) === holder;
  const forms = new Tally<Form>();
  let known = 0;
  for (const name of names) {
    const pairs = namesakesInFile(parent.entry, name).filter(
      (pair) => pair.layout === 'inline' && (!isNear || isSibling(pair)),
    );
    for (const pair of pairs) forms.add(formAround(pair));
    known += Number(pairs.length > 0);
  }
  return known * 2 >= names.length ? forms.leader : undefined;
}

/** The form of most of the file's tables that have no header. */
const formAmongPairs = ({ entry }: PathNode): Form | undefined =>
  voteInFile(entry, 'table among pairs', ({ kind, layout, keys }) => {
    if (layout !== 'inline') return undefined;
    return kind === 'map' ? 'value' : keys.length > 1 ? 'dotted' : undefined;
  });

/** How the tables next to a new one are written. */
function neighbourForm(parent: PathNode, name: Name, value: unknown, near: Neighbours): Form {
  if (parent.keys.some((key) => inPair(key) && !isDirect(key))) return 'dotted';
  const ofSiblings = formOfLikes(parent, value, true);
  if (ofSiblings && ofSiblings !== 'section') return ofSiblings;
  if (
    isDirect(parent.key) &&
    commentedNamed(open(parent.entry), name as string).some(
      ({ setting }) => !setting.isHeader && setting.keys.length > 1,
    )
  )
    return 'dotted';
  const isTable = (node: PathNode | undefined): node is PathNode =>
    node?.kind === 'map' || (node?.kind === 'list' && inHeader(node.keys[0]!));
  const index = isItem(parent.name) && parent.parent ? (parent.path.at(-1) as number) : 0;
  const counterpart = index ? parent.parent!.child(index - 1)!.child(name) : undefined;
  const model = [counterpart, near.after, near.before].find(isTable);
  if (model) return writtenForm(model);
  let form: Form | undefined;
  for (const member of parent.members) {
    if (isTable(member)) form = writtenForm(member);
    if (isTable(member) && form === 'section') break;
  }
  // A header could not stand where the table is wanted.
  const isAmongPairs = !!near.before && inPair(near.before.keys[0]!);
  if (isAmongPairs && form !== 'dotted') form = formAmongPairs(parent) ?? form;
  return form ?? formOfLikes(parent, value, false) ?? 'section';
}

export function formOf(parent: PathNode, names: readonly Name[], value: unknown, near: Neighbours): Form {
  if (!takesHeader(value) || near.within === 'value') return 'value';
  const name = names.at(-1)!;
  const canBeDotted = isMap(value) && !isEmptyCollection(value) && !isItem(name);
  if (isInline(parent)) {
    const isDotted = names.length > 1 || !isDirect(parent.keys[0]!) || formOfLikes(parent, value, false) === 'dotted';
    return canBeDotted && isDotted ? 'dotted' : 'value';
  }

  if (!isItem(name) && near.within !== 'implied') {
    const form = near.within === 'dotted' ? 'dotted' : neighbourForm(parent, name, contentsOf(value), near);
    const needsLines = near.takesLines || hasFragmentComments(value) || hasFragment(value, hasHeaders);
    if (form === 'dotted' && isMap(value)) return canBeDotted ? 'dotted' : 'value';
    if (form === 'value' && !needsLines && !isList(value)) return 'value';
  }
  if (isList(contentsOf(value))) return isItem(name) ? 'value' : 'implied';
  const children = entriesOf(value);
  const hasHeader = (child: unknown): boolean =>
    takesHeader(child) && (!isMap(child) || (formOfLikes(parent, child, false) ?? 'section') === 'section');
  return !isItem(name) && children.length && children.every(([, child]) => hasHeader(child)) ? 'implied' : 'section';
}

export function fitsTable(fragment: Fragment, parent: PathNode, names: readonly Name[], near: Neighbours): boolean {
  const { keys } = fragment.node;
  const isHeaderless = isInline(parent) || near.within === 'value';
  if (keys.some(inHeader) && isHeaderless) return false;
  if (!isItem(names.at(-1)!)) return true;
  return isDirect(keys[0]!) && (isHeaderless || inHeader(keys[0]!));
}

export function tablePoint(parent: PathNode, near: Neighbours, form: Form, context: Context): InsertionPoint {
  if (isInline(parent)) return defaultPoint(parent, near);
  return form === 'section' ? headerPoint(parent, near) : pairPoint(parent, near, context);
}

export function movesInPlace(
  source: PathNode,
  parent: PathNode,
  names: readonly Name[],
  { before, after }: Neighbours,
): boolean {
  if (before || after || isItem(source.name) || names.some(isItem)) return false;
  // Among inline tables, a value that is wrapped becomes one too.
  if (parent === source)
    return !source.keys.every(inPair) || neighbourForm(source.parent!, source.name, {}, { before: source }) !== 'value';
  if (!source.keys.every(inHeader) || !parent.keys.every((key) => !inPair(key))) return false;
  // A header means the latest item of each array on its path, so where it stands decides which items it can be in.
  const items = (node: PathNode): Name[] => node.names.filter(isItem);
  const [own, wanted] = [items(source), items(parent)];
  const header = parent.parent && parent.keys.find(isDirect)?.entry;
  if (header && compareEntries(header, source.first) > 0) return false;
  // Tables that have gained the same parent one after another keep their order.
  const isAmongRelatives =
    !parent.parent ||
    parent.names[0] === source.names[0] ||
    parent.keys.every(({ entry }) => entry.history.formerOwner);
  const isBelowDotted = (node: PathNode | undefined): boolean =>
    !!node && (node.keys.some(inPair) || isBelowDotted(node.parent));
  return (
    isAmongRelatives &&
    !isBelowDotted(parent) &&
    own.length === wanted.length &&
    own.every((item, index) => item === wanted[index])
  );
}

function currentData({ root, path }: PathNode): unknown {
  const { entry } = root;
  return copy(valueAt(entry.parent.file.grammar.read(printCollection(open(entry)))[0], path));
}

/** An array of tables that is to hold anything else becomes an array in brackets. */
export function accommodate(parent: PathNode, value: unknown, context: Context): boolean {
  if (parent.kind !== 'list' || isInline(parent) || isMap(contentsOf(value))) return false;
  const fragment = Fragment.from(parent, currentData(parent), 'moved');
  takeOut(parent, context);
  restore(parent, fragment, context, { within: 'value' });
  return true;
}
