/** What an owner may do between a migration and its rollback, and what must hold afterwards. */
import { deepStrictEqual, equal, ok } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { at, drawEdit, isMap, pathsIn, show } from '../document/random-edits.js';
import { VERSION_KEY, without } from './random-history.js';

const times = (dice, act) => [0, ...dice.some(2, () => 0)].forEach(act);

/** Comments and blank lines never block. */
export async function annotated(history) {
  times(history.dice, () => history.annotate());
  await history.rollback();
  history.checkNothingIsLost();
  history.checkMarks();
  deepStrictEqual(history.dataOf(history.result), history.dataOf(history.original));
}

/** The owner's tags, substitutions, includes and overridden definitions stay, or else they block. */
export async function decorated(history) {
  times(history.dice, () => history.decorate());
  try {
    await history.rollback();
  } catch (error) {
    ok(error.code === 'ROLLBACK_BLOCKED' && !error.cause, error.stack);
    return true;
  }
  history.checkNothingIsLost();
  history.checkDataBesideMarks();
  return false;
}

/** Edits of any kind within settings that the migration left alone come out as if they were made to the original. */
export async function editedElsewhere(history) {
  const { dice, format, calls } = history;
  const touched = new Set(calls.flatMap((call) => pathsOf(call).map(([key]) => key)));
  const part = (text, isTouched) =>
    Object.entries(without(history.dataOf(text), VERSION_KEY)).filter(([key]) => touched.has(key) === isTouched);
  times(dice, () => {
    const call = drawEdit(dice, format, Object.fromEntries(part(history.text, false)))?.call;
    if (!call || pathsOf(call).some(([key]) => touched.has(key))) return;
    history.call(...call);
  });
  await history.rollback();
  history.checkNothingIsLost();
  deepStrictEqual(
    history.dataOf(history.result),
    Object.fromEntries([...part(history.original, true), ...part(history.text, false)]),
  );
}

function pathsOf([method, path, argument]) {
  if (method === 'rename') return [path, path.with(-1, argument)];
  return method === 'move' ? [path, argument] : [path];
}

/** Edits anywhere are kept, or else they block. Returns whether they did. */
export async function editedAnywhere(history) {
  times(history.dice, () => (history.dice.oneIn(4) ? history.annotate() : history.write()));
  try {
    await history.rollback();
  } catch (error) {
    equal(error.code, 'ROLLBACK_BLOCKED', error.stack);
    ok(error.path?.length && !error.cause, error.message);
    ok(show(history.dataOf(history.text)) !== show(history.dataOf(history.migrated)), 'no data were edited');
    return true;
  }
  history.checkNothingIsLost();
  history.checkData();
  return false;
}

/** Deleting one scalar takes at most one entry from the original, or else it blocks. */
export async function deletedOne(history) {
  const path = history.pickPath((value) => typeof value !== 'object');
  // After an overwrite, one scalar stands for many entries of the original.
  const isWithin = (inner, outer) => outer.every((key, level) => inner[level] === key);
  const overwrites = (call, index) =>
    call[3]?.ifExists ||
    (call[0] === 'set' &&
      history.calls
        .slice(0, index)
        .some(([method, , to]) => method === 'move' && to.length > call[1].length && isWithin(to, call[1])));
  if (path && !history.calls.some(overwrites)) history.call('remove', path);
  try {
    await history.rollback();
  } catch (error) {
    return ok(error.code === 'ROLLBACK_BLOCKED' && error.path?.length && !error.cause, error.message);
  }
  const original = history.dataOf(history.original);
  const result = leavesOf(history.dataOf(history.result));
  const lacking = (gone) => isDeepStrictEqual(result, leavesOf(original, gone));
  ok([undefined, ...pathsIn(original).slice(1)].some(lacking), 'more than one entry differs');
}

/** The scalars with the keys that lead to them, less those within `gone`. Emptied parents and indexes do not count. */
function leavesOf(data, gone) {
  return pathsIn(data)
    .filter((path) => !gone?.every((key, level) => path[level] === key))
    .filter((path) => !isMap(at(data, path)) && !Array.isArray(at(data, path)))
    .map((path) => show([path.filter((key) => typeof key === 'string'), at(data, path)]))
    .sort();
}
