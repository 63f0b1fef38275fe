/**
 * A Python value of one item per line. With the option `lists` it is a list. Without, it is one text, and a list only
 * within a call that adds an item or writes a list.
 */
import type { Path } from '../../document/basics/types.js';
import { isList, isMap, valueAt } from '../../document/basics/values.js';
import { setData } from '../../document/editor/model.js';
import { cutCollection } from '../../document/tree/cut.js';
import type { Entry } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { printEntry } from '../../document/tree/print.js';
import { type KeyHooks, OWN_VALUES, type State } from '../keys/own-values.js';
import type { Dialect, Statement } from './dialect.js';
import { rowListSpan, spanOf } from './outline.js';
import { type LineOptions, rowItems } from './read.js';
import { itemsIn } from './rows.js';

/** Cuts a pair's text anew, as the list of `itemsOf` if that gives one, or else as a scalar. Returns its data. */
export function recut(node: PathNode, dialect: Dialect, itemsOf: (pair: Statement) => string[] | undefined): unknown {
  const { entry } = node;
  const text = printEntry({ ...entry, below: '' });
  const statement = dialect.statementAt(text, entry.indent.length);
  const items = itemsOf(statement);
  if (!!items === (entry.kind === 'list')) return items ?? statement.value;
  const span = items ? rowListSpan(statement) : spanOf(statement, dialect);
  const { entries, tail } = cutCollection(text, [span], entry.parent.owner!);
  const { separator, value, after, eol, body, kind, layout } = entries[0]!;
  Object.assign(entry, { separator, value, after, eol, body, kind, layout, children: undefined });
  entry.below = tail + entry.below;
  node.reset();
  return items ?? statement.value;
}

/** Only an item with no comment above it can share its key's line. */
function startBelowKey(entry: Entry): void {
  const [first, second] = entry.layout === 'compact' ? open(entry).entries : [];
  if (entry.layout !== 'compact' || (first && !first.before)) return;
  Object.assign(entry, { layout: 'block', separator: entry.separator.trimEnd(), eol: entry.parent.file.eol });
  if (first && second) first.indent = second.indent;
}

export function rowLists(dialect: Dialect, options: LineOptions): KeyHooks {
  const isPairPath = (path: Path): boolean => path.length === 2 && typeof path[1] === 'string';

  function restore(state: State, path: Path): void {
    const value = valueAt(state.data, path);
    if (isMap(value)) return Object.keys(value).forEach((key) => restore(state, [...path, key]));
    if (!isList(value) && !(options.lists && String(value).includes('\n'))) return;
    const node = state.root.at(path)!;
    // A list of several stays as it is, which spares a long one from being read at each call.
    if (options.lists && isList(value) && value.length > 1) return;
    setData(
      state.data,
      path,
      recut(node, dialect, (pair) => rowItems(pair, dialect, options)),
    );
  }

  return {
    ...OWN_VALUES,

    beforeArrival(state, path) {
      const list = path.slice(0, -1);
      if (typeof path.at(-1) !== 'number' || typeof valueAt(state.data, list) !== 'string') return;
      setData(
        state.data,
        list,
        recut(state.root.at(list)!, dialect, ({ value }) => itemsIn(value)),
      );
    },

    afterEdit({ root }, path) {
      const node = path.length > 1 ? root.at(path.slice(0, 2)) : undefined;
      if (node) startBelowKey(node.entry);
    },

    afterCall: (state, path) => restore(state, path.slice(0, 2)),

    itemsOf: (value, path) => (typeof value === 'string' && isPairPath(path) ? itemsIn(value) : undefined),

    missedItems({ data }, path, asksForItem) {
      const value = valueAt(data, path);
      if (value === undefined) return dialect.missedKey?.(data, path);
      const isMissed = asksForItem && !options.lists && typeof value === 'string' && value.includes('\n');
      return isMissed ? { code: 'NEEDS_LISTS', path, cause: 'path' } : undefined;
    },
  };
}
