/** What each operation does. */
import type { Path, PathLike, SetOptions } from '../../../document/basics/types.js';
import { type DataMap, childOf, describeValue, isMap } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { setData } from '../../../document/editor/model.js';
import { substitute } from '../../../document/paths/expand.js';
import { describePath, isWildcard, parsePath } from '../../../document/paths/path.js';
import { newName } from './address.js';
import { keyPath } from './kinds.js';
import { alike, matchingIndexes } from './match.js';
import { insertRaw } from './raw.js';
import type { Task } from './task.js';
import type { OperationName } from './vocabulary.js';

/** With `keys`, only the matches whose last key is among them, in the file's order. A `*` in a key is any text. */
function routes({ doc, path, given: { keys } }: Task, to: string): [PathLike, PathLike][] {
  if (!keys) return [[path, to]];
  const patterns = keys.map((key) => key.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*'));
  const wanted = new RegExp(`^(?:${patterns.join('|')})$`, 's');
  const matches = doc
    .find(path)
    .filter((match) => typeof match.at(-1) === 'string' && wanted.test(match.at(-1) as string));
  return matches.map((match) => [
    match,
    substitute(parsePath(to), parsePath(path), {
      path: match,
      captures: match.filter((_, at) => isWildcard(parsePath(path)[at]!)).map((key) => [key]),
    }),
  ]);
}

function remove({ doc, path, given }: Task): void {
  doc.remove(path, { prune: given.prune, keepComments: given.keep_comments });
}

export const PERFORM: Record<OperationName, (task: Task) => void | Promise<void>> = {
  remove_field: remove,
  drop_collection: remove,
  raw: insertRaw,

  add_field(task) {
    if (task.given.default === undefined) return;
    for (const path of task.targets('parent')) {
      if (!task.doc.has(path)) task.set(path, task.written('default'), task.newEntry);
    }
  },

  rename_field({ doc, path, given, fileKeys }) {
    doc.rename(path, newName(given.from, given.to, fileKeys), { ifExists: given.if_exists });
  },

  move_field(task) {
    const { if_exists: ifExists, prune, comment, before, after } = task.given;
    const [into, to] = task.resolve(task.given.to);
    const known = into.changes.length;
    for (const [source, target] of routes(task, to))
      task.doc.move(source, target, { into, ifExists, prune, before, after });
    if (!comment) return;
    for (const { op, path, to: arrival = path } of into.changes.slice(known)) {
      if (['move', 'add'].includes(op) && into.getComment(arrival) === undefined) into.setComment(arrival, comment);
    }
  },

  add_collection(task) {
    const { fields, if_exists: ifExists = 'error' } = task.given;
    for (const path of task.targets('parent')) {
      if (task.doc.has(path) && ifExists === 'error') throw task.error('KEY_EXISTS', path, 'is already in the config');
      if (task.doc.has(path) && ifExists === 'keep') continue;
      task.set(path, fields ? nested(task.written('fields'), false) : {}, task.newEntry);
    }
  },

  set_value(task) {
    for (const path of task.targets('path')) task.set(path, task.written('value'), task.newEntry);
  },

  set_value_where(task) {
    for (const [list, items] of task.lists()) {
      for (const item of task.inTurn(matchingIndexes(items, task.given).map((index) => [...list, index]))) {
        if (!task.given.set) task.set(item, task.written('value'), task.newEntry);
        else if (task.takesKeys(item)) writeAll(task, item, task.written('set'), task.newEntry);
        else task.warn(`${describePath(item)} is ${describeValue(task.doc.get(item))}, and cannot take keys`);
      }
    }
  },

  remove_where(task) {
    const { prune, keep_comments: keepComments } = task.given;
    const emptied: Path[] = [];
    for (const [list, items] of task.lists()) {
      const indexes = matchingIndexes(items, task.given);
      for (const index of indexes.reverse()) task.doc.remove([...list, index], { keepComments });
      if (items.length && indexes.length === items.length) emptied.push(list);
    }
    // Last, and from the last, as pruning may take a list out of the one that holds it.
    if (prune) for (const list of emptied.reverse()) task.doc.remove(list, { prune, keepComments });
  },

  append(task) {
    const { value, if_exists: ifExists, comment } = task.given;
    for (const [list, items] of task.lists()) {
      if (!ifExists || !items.some((item) => alike(item, value)))
        task.doc.append(list, task.written('value'), { comment });
      else if (ifExists === 'error') throw task.error('KEY_EXISTS', list, 'already has this item');
    }
  },

  async transform(task) {
    const { compileExpression } = await import('./cel/compile.js');
    const evaluate = compileExpression(task.given.expr);
    const editor = editorOf(task.doc);
    task.existing();
    task.doc.update(task.path, (_, path) => {
      try {
        return evaluate(editor.snapshot(path, true));
      } catch (error) {
        throw task.error('TYPE_MISMATCH', path, `cannot be transformed: ${(error as Error).message}`);
      }
    });
  },

  merge_defaults(task) {
    for (const path of task.targets('path')) {
      const defaults = task.written<DataMap>('value');
      if (!task.doc.has(path)) task.set(path, nested(defaults, true), task.newEntry);
      else if (task.takesKeys(path)) addAbsent(task, path, defaults, true, task.newEntry);
      else if (!task.hasWildcard)
        throw task.error('TYPE_MISMATCH', path, `is ${describeValue(task.doc.get(path))}, not a table`);
    }
  },

  merge_defaults_by_key(task) {
    const { match_field: key, defaults = [] } = task.given;
    const written = task.written<DataMap[]>('defaults');
    for (const [list, items] of task.lists()) {
      items.forEach((item, index) => {
        const match = written[defaults.findIndex((one) => alike(childOf(one, key), childOf(item, key)))];
        if (match) addAbsent(task, [...list, index], match, false, task.newEntry);
      });
    }
  },

  comment_out({ doc, path, given }) {
    doc.commentOut(path, given.note);
  },
};

/** Settings whose keys are paths, as the table that they spell. */
function nested(settings: DataMap, deep: boolean): DataMap {
  const holder = [{}];
  const visit = (map: DataMap, at: Path): void => {
    for (const [key, value] of Object.entries(map)) {
      const path = [...at, ...keyPath(key)];
      if (deep && isMap(value) && Object.keys(value).length) visit(value, path);
      else setData(holder, path, value);
    }
  };
  visit(settings, [0]);
  return holder[0]!;
}

/** Several keys stay together in written order, with the comment above the first. */
function writeAll(task: Task, at: Path, settings: DataMap, options: SetOptions): void {
  let next = options;
  for (const [key, value] of Object.entries(settings)) {
    const path = keyPath(key);
    task.set([...at, ...path], value, next);
    next = { before: options.before, after: options.after && String(path[0]) };
  }
}

function addAbsent(task: Task, at: Path, settings: DataMap, deep: boolean, options: SetOptions): void {
  const absent: [string, unknown][] = [];
  for (const [key, value] of Object.entries(settings)) {
    const path = [...at, ...keyPath(key)];
    if (!task.doc.has(path)) absent.push([key, deep && isMap(value) ? nested(value, true) : value]);
    else if (deep && isMap(value) && task.takesKeys(path))
      addAbsent(task, path, value, true, { comment: options.comment });
  }
  writeAll(task, at, Object.fromEntries(absent), options);
}
