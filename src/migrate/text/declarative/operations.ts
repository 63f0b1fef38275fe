/** What each operation does. */
import type { Path, SetOptions, ToMapOptions } from '../../../document/basics/types.js';
import { type DataMap, childOf, describeValue, isMap } from '../../../document/basics/values.js';
import { setData } from '../../../document/editor/model.js';
import { ANY_KEY, formatPath, describePath, parsePath } from '../../../document/paths/path.js';
import { endsInOneOf } from './keys.js';
import { keyPath } from './kinds.js';
import { being, matcherOf } from './match.js';
import { insertRaw } from './raw.js';
import { readTemplate } from './regex-syntax.js';
import { relocate } from './relocate.js';
import { type Task, newEntryOf } from './task.js';
import type { OperationName } from './vocabulary.js';

function remove(task: Task<'remove_field' | 'drop_collection'>): void {
  const { editor, given } = task;
  // Only an operation that may be at the root has a path that is no string.
  const path = task.path as string;
  const options = { prune: given.prune, keepComments: given.keep_comments };
  const keys = 'keys' in given && given.keys;
  if (!keys) return void task.guarded().remove(path, options);
  const entries = parsePath(path).at(-1) === ANY_KEY ? path : `${path}.*`;
  task.guarded(endsInOneOf(keys)).remove(entries, options);
  // Where keys nest at their dots, one that has a dot is further down.
  for (const key of editor.dottedKeys ? keys.filter((one) => one.includes('.')) : [])
    task.guarded().remove(entries.slice(0, -1) + formatPath(key.split('.')).replaceAll('"*"', '*'), options);
}

export function perform(task: Task): void {
  (OPERATIONS[task.job.operation.name] as (task: Task) => void)(task);
}

const OPERATIONS: { [Name in OperationName]: (task: Task<Name>) => void } = {
  remove_field: remove,
  drop_collection: remove,
  raw: insertRaw,

  add_field(task) {
    if (task.given.default === undefined) return;
    for (const path of task.targets('parent')) {
      if (task.lacks(path, task.given.default)) task.set(path, task.written('default'), newEntryOf(task.given));
    }
  },

  rename_field(task) {
    const { to, if_exists: ifExists, commented } = task.given;
    task.guarded().rename(task.path, task.newName(to), { ifExists, commented });
  },

  rename_keys(task) {
    const { names, if_exists: ifExists, commented } = task.given;
    task.guarded().renameKeys(task.path, names, { ifExists, commented });
  },

  move_field: (task) => relocate(task, 'move', { prune: task.given.prune, commented: task.given.commented }),
  copy_field: (task) => relocate(task, 'copy'),

  add_collection(task) {
    const { fields, if_exists: ifExists = 'error' } = task.given;
    for (const path of task.targets('parent')) {
      if (task.doc.has(path) && ifExists === 'error') throw task.error('KEY_EXISTS', path, 'is already in the config');
      if (task.doc.has(path) && ifExists === 'keep') continue;
      task.set(path, fields ? nested(task.written('fields'), false) : {}, newEntryOf(task.given));
    }
  },

  set_value(task) {
    for (const path of task.targets('path')) task.set(path, task.written('value'), newEntryOf(task.given));
  },

  set_value_where(task) {
    const matches = matcherOf(task, task.given);
    for (const [, items] of task.lists()) {
      for (const item of task.inTurn(items.filter(matches))) {
        if (!task.given.set) task.set(item, task.written('value'), newEntryOf(task.given));
        else if (task.takesKeys(item)) writeAll(task, item, task.written('set'), newEntryOf(task.given));
        else task.job.warn(`${describePath(item)} is ${describeValue(task.doc.get(item))}, and cannot take keys`);
      }
    }
  },

  remove_where(task) {
    const { prune, keep_comments: keepComments } = task.given;
    const matches = matcherOf(task, task.given);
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

  transform(task) {
    const { commented } = task.given;
    if (!commented) task.checkPresent();
    const evaluate = task.expression('expr', 'cannot be transformed')!;
    const next = (draft: unknown, path: Path): unknown => {
      const result = evaluate(path, draft);
      if (result !== null || draft === null) return result;
      throw task.error('TYPE_MISMATCH', path, 'cannot be transformed: the result is null');
    };
    task.update(next, { commented });
  },

  replace(task) {
    const { pattern, with: replacement, commented } = task.given;
    const [regex, template] = [task.job.tools.regex!.compileRegex(pattern), readTemplate(replacement, pattern, '$')];
    const next = (old: unknown): unknown => (typeof old === 'string' ? regex.replace(old, template) : old);
    task.update(next, { commented });
  },

  to_map(task) {
    const { split, key_field: keyField, commented } = task.given;
    const [keyOf, valueOf] = [task.expression('key', 'gives no key'), task.expression('expr', 'gives no value')];
    const entry: ToMapOptions['entry'] =
      keyOf && ((item: unknown, path) => [keyOf(path, item) as string, valueOf ? valueOf(path, item) : item]);
    task.guarded().toMap(task.path, { split, keyField, entry, commented });
  },

  to_list(task) {
    const { key_field: keyField, commented } = task.given;
    const itemOf = task.expression('expr', 'gives no item');
    task.guarded().toList(task.path, { keyField, item: itemOf && ((value, path) => itemOf(path, value)), commented });
  },

  split(task) {
    task.guarded().split(task.path, task.given.on, { commented: task.given.commented });
  },

  merge_defaults(task) {
    for (const path of task.targets('path')) {
      const defaults = task.written('value');
      if (!task.doc.has(path)) task.set(path, nested(defaults, true), newEntryOf(task.given));
      else if (task.takesKeys(path)) addAbsent(task, path, defaults, true, newEntryOf(task.given));
      else if (!task.hasWildcard)
        throw task.error('TYPE_MISMATCH', path, `is ${describeValue(task.doc.get(path))}, not a table`);
    }
  },

  merge_defaults_by_key(task) {
    const { match_field: key, defaults } = task.given;
    const written = task.written('defaults');
    const matchers = defaults.map((one) => childOf(one, key) !== undefined && being(task.editor, one[key], [key]));
    for (const [, items] of task.lists()) {
      for (const item of items) {
        const match = written[matchers.findIndex((matches) => matches && matches(item))];
        if (match) addAbsent(task, item, match, false, newEntryOf(task.given));
      }
    }
  },

  comment_out(task) {
    task.guarded().commentOut(task.path, task.given.note);
  },

  uncomment(task) {
    task.guarded().uncomment(task.path);
  },

  remove_document(task) {
    if (task.matches('value').length) task.doc.removeDocument();
  },

  set_comment(task) {
    const { comment, inline } = task.given;
    const textOf = task.expression('expr', 'gets no comment');
    for (const path of task.matches('value')) {
      const text = comment ?? textOf?.(path);
      // A migrable project lets a `comment` that is no text through, and that must not erase one.
      if (text === undefined) continue;
      if (typeof text !== 'string') throw task.error('TYPE_MISMATCH', path, 'gets no comment: the result is no string');
      task.doc.setComment(path, text || null, inline ? 'inline' : 'above');
    }
  },

  warn(task) {
    const matches = matcherOf(task, task.given);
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
