/** What each operation does. */
import type { EmendError } from '../../../document/basics/errors.js';
import type { Path, SetOptions } from '../../../document/basics/types.js';
import { type DataMap, childOf, describeValue, isMap } from '../../../document/basics/values.js';
import { scopeOf } from '../../../document/document.js';
import { eachLeaving } from '../../../document/editor/each.js';
import { setData } from '../../../document/editor/model.js';
import { ANY_KEY, formatPath, describePath, parsePath } from '../../../document/paths/path.js';
import { newName } from './address.js';
import { endsInOneOf } from './keys.js';
import { keyPath } from './kinds.js';
import { being, matcherOf } from './match.js';
import { insertRaw } from './raw.js';
import { relocate } from './relocate.js';
import type { Task } from './task.js';
import type { OperationName } from './vocabulary.js';

function remove({ doc, editor, path, given }: Task): void {
  const options = { prune: given.prune, keepComments: given.keep_comments };
  if (!given.keys) return void doc.remove(path, options);
  const hasKey = endsInOneOf(given.keys);
  const entries = parsePath(path).at(-1) === ANY_KEY ? path : `${path}.*`;
  const matches = scopeOf(doc).targets(entries, 'entry');
  eachLeaving(
    editor,
    () => matches.filter((match) => hasKey(match.path)),
    (at) => doc.remove(at, options),
  );
  // Where keys nest at their dots, one that has a dot is further down.
  for (const key of editor.dottedKeys ? given.keys.filter((one) => one.includes('.')) : [])
    doc.remove(entries.slice(0, -1) + formatPath(key.split('.')).replaceAll('"*"', '*'), options);
}

export const PERFORM: Record<OperationName, (task: Task) => void | Promise<void>> = {
  remove_field: remove,
  drop_collection: remove,
  raw: insertRaw,

  add_field(task) {
    if (task.given.default === undefined) return;
    for (const path of task.targets('parent')) {
      if (task.lacks(path, task.given.default)) task.set(path, task.written('default'), task.newEntry);
    }
  },

  rename_field({ doc, path, given, setting }) {
    const key = newName(given.from, given.to, Object.keys(setting.ctx.files));
    doc.rename(path, key, { ifExists: given.if_exists, commented: given.commented });
  },

  move_field: (task) => relocate(task, 'move'),
  copy_field: (task) => relocate(task, 'copy'),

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

  async set_value_where(task) {
    const matches = await matcherOf(task.editor, task.given);
    for (const [, items] of task.lists()) {
      for (const item of task.inTurn(items.filter(matches))) {
        if (!task.given.set) task.set(item, task.written('value'), task.newEntry);
        else if (task.takesKeys(item)) writeAll(task, item, task.written('set'), task.newEntry);
        else task.warn(`${describePath(item)} is ${describeValue(task.doc.get(item))}, and cannot take keys`);
      }
    }
  },

  async remove_where(task) {
    const { prune, keep_comments: keepComments } = task.given;
    const matches = await matcherOf(task.editor, task.given);
    const emptied = [];
    for (const [list, items] of task.lists()) {
      const leaving = items.filter(matches);
      for (const item of leaving.reverse()) task.doc.remove(item, { keepComments });
      if (prune && items.length && leaving.length === items.length) emptied.push(...task.doc.select(list));
    }
    // Last, as pruning may take a list out of the one that holds it.
    for (const { path } of emptied.reverse()) if (path) task.doc.remove(path, { prune, keepComments });
  },

  append(task) {
    const { value, if_exists: ifExists, comment, position } = task.given;
    for (const [list, items] of task.lists()) {
      if (!ifExists || !items.some(being(task.editor, value)))
        task.doc.append(list, task.written('value'), { comment, position });
      else if (ifExists === 'error') throw task.error('KEY_EXISTS', list, 'already has this item');
    }
  },

  async transform(task) {
    const { compileExpression } = await import('./cel/compile.js');
    const evaluate = await compileExpression(task.given.expr);
    task.existing();
    task.doc.update(task.path, (draft, path) => {
      try {
        return evaluate(task.editor.snapshot(path, true), draft);
      } catch (error) {
        const { code, reason } = error as EmendError;
        throw task.error(code, path, `cannot be transformed: ${reason}`);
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
    const matchers = defaults.map((one) => childOf(one, key) !== undefined && being(task.editor, one[key], [key]));
    for (const [, items] of task.lists()) {
      for (const item of items) {
        const match = written[matchers.findIndex((matches) => matches && matches(item))];
        if (match) addAbsent(task, item, match, false, task.newEntry);
      }
    }
  },

  comment_out({ doc, path, given }) {
    doc.commentOut(path, given.note);
  },

  set_comment({ doc, path, given }) {
    // A migrable project lets a `comment` that is no text through, and that must not erase one.
    if (given.comment !== undefined) doc.setComment(path, given.comment || null, given.inline ? 'inline' : 'above');
  },

  async warn(task) {
    const matches = await matcherOf(task.editor, task.given);
    for (const path of task.matches('value').filter(matches)) task.report(path, task.given.message);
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
    const { before, after, position } = options;
    next = { before, after: after || (position === 'first' && !before) ? String(path[0]) : undefined, position };
  }
}

function addAbsent(task: Task, at: Path, settings: DataMap, deep: boolean, options: SetOptions): void {
  const absent: [string, unknown][] = [];
  for (const [key, value] of Object.entries(settings)) {
    const path = [...at, ...keyPath(key)];
    if (task.lacks(path, value)) absent.push([key, deep && isMap(value) ? nested(value, true) : value]);
    else if (deep && isMap(value) && task.takesKeys(path))
      addAbsent(task, path, value, true, { comment: options.comment, position: options.position });
  }
  writeAll(task, at, Object.fromEntries(absent), options);
}
