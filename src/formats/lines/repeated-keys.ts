/**
 * A key that is repeated is a list, and one that is there once is a scalar. Only within a call may it be a list of one.
 * With the option `lists`, the same holds for sections.
 */
import { EmendError } from '../../document/basics/errors.js';
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, groupBy, isList, isMap, valueAt } from '../../document/basics/values.js';
import { setData } from '../../document/editor/model.js';
import { inHeader } from '../../document/edits/sections.js';
import { describePath } from '../../document/paths/path.js';
import { isDirect } from '../../document/tree/nodes.js';
import { type PathNode, dropImpliedKeys, implyKey, kindAtKey } from '../../document/tree/path-node.js';
import { newItem } from '../../document/tree/spans.js';
import { type KeyHooks, OWN_VALUES, type State } from '../keys/own-values.js';
import type { Dialect } from './dialect.js';
import { type LineOptions, repeatsSections } from './read.js';
import { statementsIn } from './scan.js';

function nest(node: PathNode): void {
  for (const key of node.keys) if (isDirect(key)) implyKey(key, newItem());
  node.reset();
}

/** Turns each list of one item, at `path` or within it, into that item. */
function unnestSoleItems(state: State, path: Path): void {
  const value = valueAt(state.data, path);
  for (const [key, child] of entriesOf(value)) if (typeof child === 'object') unnestSoleItems(state, [...path, key]);
  if (!isList(value) || value.length !== 1) return;
  dropImpliedKeys(state.root.at(path)!);
  setData(state.data, path, value[0]);
}

/** Throws if `path` has a key where a list of sections or of indexed keys wants an index. */
export function refuseKeyInList({ data }: State, path: Path, isStrict: (list: unknown[]) => boolean): void {
  path.forEach((key, level) => {
    const holder = valueAt(data, path.slice(0, level));
    if (typeof key !== 'string' || !isList(holder) || !isStrict(holder)) return;
    const reason = `Cannot write ${describePath(path)}: ${describePath(path.slice(0, level))} is a list; choose an item with an index or a filter`;
    throw new EmendError('TYPE_MISMATCH', reason, { path });
  });
}

export function repeatedKeys(source: string, dialect: Dialect, options: LineOptions): KeyHooks {
  const hasSectionLists = !!options.lists && repeatsSections(dialect);
  const isSection = (value: unknown, path: Path): boolean =>
    repeatsSections(dialect) && path.length === 1 && isMap(value) && !Object.hasOwn(value, OWN_VALUE);
  let headers: Map<unknown, unknown[]> | undefined;
  /** How many sections of the file were read as this one. */
  const countOf = ([name]: Path): number => {
    if (hasSectionLists) return 1;
    const isHeader = ({ type }: { type: string }): boolean => type === 'header';
    headers ??= groupBy(statementsIn(source, dialect).filter(isHeader), ({ keys }) => keys[0]!.name);
    return headers.get(name)?.length ?? 1;
  };

  return {
    ...OWN_VALUES,

    assign(node) {
      const isList = hasSectionLists && node.keys.every((key) => inHeader(key) && key === key.entry.keys[0]);
      if (!isList && node.keys.some((key) => kindAtKey(key) === 'map')) OWN_VALUES.assign!(node);
      else nest(node);
    },

    beforeArrival(state, path, isVacant) {
      refuseKeyInList(state, path, (list) => isMap(list[0]));
      path.forEach((key, level) => {
        const list = path.slice(0, level);
        const value = valueAt(state.data, list);
        if (typeof key !== 'number' || !(typeof value === 'string' || isSection(value, list))) return;
        nest(state.root.at(list)!);
        setData(state.data, list, [value]);
      });
      OWN_VALUES.beforeArrival!(state, path, isVacant);
    },

    // The key may have gained or lost children since the edit.
    afterCall(state, path) {
      const names = path.filter((key) => key !== OWN_VALUE);
      const end = names.findLastIndex((key) => typeof key === 'string');
      unnestSoleItems(state, names.slice(0, end + 1));
      // A section that an edit took for the first item may be the only one.
      const sections = valueAt(state.data, names.slice(0, 1));
      if (end > 1 && isList(sections) && sections.length === 1) unnestSoleItems(state, names.slice(0, 1));
    },

    itemsOf(value, path) {
      if (isSection(value, path)) return Array.from({ length: countOf(path) }, () => value);
      return typeof value === 'string' && typeof path.at(-1) === 'string' ? [value] : undefined;
    },

    missedItems: ({ data }, path, asksForItem) =>
      asksForItem && isSection(valueAt(data, path), path) && countOf(path) > 1
        ? { code: 'NEEDS_LISTS', path, cause: 'path' }
        : undefined,
  };
}
