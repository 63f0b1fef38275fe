/** Keeps the indexes in the keys of .properties true to the places of their items. */
import type { Path } from '../../document/basics/types.js';
import {
  type DataMap,
  childOf,
  entriesOf,
  isEmptyCollection,
  isList,
  isMap,
  kindOf,
  put,
  valueAt,
} from '../../document/basics/values.js';
import { removeData } from '../../document/editor/model.js';
import { contentsOf } from '../../document/edits/fragment.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { keepingColumns } from '../../document/habits/alignment.js';
import { type Entry, isDirect, isListItem, setKeys } from '../../document/tree/nodes.js';
import { type PathNode, assignImpliedKeys, open } from '../../document/tree/path-node.js';
import { bodyText } from '../../document/tree/print.js';
import { type Item, isItem } from '../../document/tree/spans.js';
import { hasIndex, keyFor } from '../keys/indexes.js';
import { type KeyHooks, OWN_VALUES, type State } from '../keys/own-values.js';
import type { Dialect } from './dialect.js';
import { keysAlong } from './outline.js';
import { type LineOptions, indexedPaths } from './read.js';
import { refuseKeyInList } from './repeated-keys.js';

/** Spells the keys at and below `node` for `path`. Returns whether any had to change. */
function respell(node: PathNode, path: Path, dialect: Dialect): boolean {
  let isChanged = false;
  for (const { entry } of node.keys.filter(isDirect)) {
    const [key, name, { file }] = [entry.keys[0]!, keyFor(path), entry.parent];
    if (dialect.statementAt(`${key.text}=\n`, 0).keys[0]?.name === name) continue;
    const text = dialect.spellKey!(name, { inFile: (find) => file.once(find, () => find(file.text)) });
    keepingColumns(entry, () => (key.text = text));
    isChanged = true;
  }
  const children = node.kind === 'list' ? node.slots : [...node.members].filter(({ name }) => !isItem(name));
  children.forEach((child, index) => {
    if (respell(child!, [...path, isItem(child!.name) ? index : child!.name], dialect)) isChanged = true;
  });
  return isChanged;
}

/** Takes the maps and lists that have no line out of `value`. Returns whether it has none itself. */
function dropEmpties(value: unknown): boolean {
  for (const [key, child] of entriesOf(value).reverse()) if (dropEmpties(child)) removeData(value, [key]);
  return isEmptyCollection(value);
}

/** For each list whose items have shifted and still have their old keys, its path and the first such index. */
type Shifts = Map<string, { list: Path; from: number }>;

function renumber({ root, data }: State, path: Path, dialect: Dialect, shifts: Shifts): void {
  const level = path.findIndex((key) => typeof key === 'number');
  if (level < 0) return void (root.at(path) && respell(root.at(path)!, path, dialect));
  const [list, edited] = [path.slice(0, level), path[level] as number];
  // An item goes with its last key. A move may have shifted it by one.
  for (const at of [edited + 1, edited]) if (dropEmpties(valueAt(data, [...list, at]))) removeData(data, [...list, at]);
  const items = root.at(list)?.kind === 'list' ? root.at(list)!.slots : [];
  const id = JSON.stringify(list);
  // The items after the edited one have shifted all or none.
  for (let index = Math.max(0, edited - 1); index < Math.min(items.length, edited + 2); index++) {
    if (!respell(items[index]!, [...list, index], dialect) || index <= edited) continue;
    if (!shifts.has(id)) shifts.set(id, { list, from: index });
  }
  const shift = shifts.get(id);
  if (shift) shift.from = Math.min(edited, shift.from);
}

const hasIndexedName = (value: unknown): boolean =>
  entriesOf(value).some(([key, child]) => hasIndex(String(key)) || hasIndexedName(child));

/** Reads the keys anew, for an edit may have made a list of names that only looked like items. */
function reread({ root, data }: State, dialect: Dialect, options: LineOptions): void {
  const text = bodyText(root.entry);
  const [paths, items] = [indexedPaths(text, dialect, options)!, new Map<string, Item>()];
  const pairs = open(root.entry).entries.filter((entry: Entry) => !isListItem(entry));
  pairs.forEach((entry, at) => setKeys(entry, keysAlong(paths[at]!, entry.keys[0]!.text, items)));
  root.reset();
  for (const node of root.members) assignImpliedKeys(node);
  for (const key of Object.keys(data as DataMap)) delete (data as DataMap)[key];
  for (const [key, value] of entriesOf(root.entry.parent.file.grammar.read(text)[0]))
    put(data as DataMap, key as string, value);
}

export function indexedKeys(source: string, dialect: Dialect, options: LineOptions): KeyHooks {
  const common: KeyHooks = {
    ...OWN_VALUES,
    nameOfItem: (list, index) => keyFor([list, index]),
    missedItems({ data }, path) {
      const [holder, name] = [valueAt(data, path.slice(0, -1)), path.at(-1)];
      if (![0, 1].some((index) => childOf(holder, `${name}[${index}]`) !== undefined)) return undefined;
      if (!options.lists) return { code: 'NEEDS_LISTS', path, cause: 'path' };
      const effect =
        'takes its indexed keys for items; here they are names, as they are out of order or it has other keys';
      return { code: 'READ_DIFFERENTLY', path, reader: 'Spring', effect };
    },
  };
  if (!options.lists) return common;
  let hasStrays: boolean | undefined;
  const shifts: Shifts = new Map();
  const catchUp = (root: PathNode): void => {
    for (const { list, from } of shifts.values()) {
      const items = root.at(list)?.kind === 'list' ? root.at(list)!.slots : [];
      for (let index = from; index < items.length; index++) respell(items[index]!, [...list, index], dialect);
    }
    shifts.clear();
  };
  return {
    ...common,
    catchUp,
    beforeArrival(state, path, isVacant) {
      refuseKeyInList(state, path, () => true);
      OWN_VALUES.beforeArrival!(state, path, isVacant);
    },
    afterEdit(state, path) {
      OWN_VALUES.afterEdit!(state, path);
      renumber(state, path, dialect, shifts);
    },
    afterCall(state, path) {
      hasStrays ??= hasIndexedName(state.root.entry.parent.file.grammar.read(source)[0]);
      hasStrays ||= path.some((key) => hasIndex(String(key))) || hasIndexedName(valueAt(state.data, path));
      if (!hasStrays) return;
      catchUp(state.root);
      reread(state, dialect, options);
    },
    pathFor: (state, path, value) =>
      isList(value) && isMap(valueAt(state.data, path)) ? undefined : OWN_VALUES.pathFor!(state, path, value),
  };
}

/** A list, like a map, is written only as a part of its children's keys. */
export const withIndexes = (base: Nesting): Nesting => ({
  ...base,
  formOf: (_parent, _names, value) => (kindOf(contentsOf(value)) === 'scalar' ? 'value' : 'dotted'),
  fits: () => true,
});
