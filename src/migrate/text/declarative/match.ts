/** Which entries a `where` means. It comes down to the conditions that a filter in a path has. */
import { EmendError } from '../../../document/basics/errors.js';
import { nestKeys } from '../../../document/basics/nest-keys.js';
import type { Path } from '../../../document/basics/types.js';
import { childOf, entriesOf, isList, isMap, kindOf } from '../../../document/basics/values.js';
import type { Editor } from '../../../document/editor/editor.js';
import { type Test, comparison, printed } from '../../../document/paths/compare.js';
import { passes } from '../../../document/paths/expand.js';
import type { Condition } from '../../../document/paths/path.js';
import type { Task } from './task.js';
import type { MatchingFields } from './vocabulary.js';

/** Whether the entry at a path is meant. */
type Matcher = (path: Path) => boolean;

function equalTo(wanted: unknown): Test {
  if (kindOf(wanted) === 'scalar') {
    const isEqual = comparison('=', printed(wanted));
    // A number is that number however the file spells it: 1.5 is 1.50, while "3.1" is not 3.10.
    return typeof wanted === 'string' ? isEqual : (value) => isEqual(value);
  }
  const tests = entriesOf(wanted).map(([key, child]) => [key, equalTo(child)] as const);
  return (value) =>
    kindOf(value) === kindOf(wanted) &&
    entriesOf(value).length === tests.length &&
    tests.every(([key, test]) => test(childOf(value, key)));
}

const equalIn = (editor: Editor, wanted: unknown): Test => equalTo(editor.dottedKeys ? nestKeys(wanted) : wanted);

const meeting =
  (editor: Editor, conditions: readonly Condition[]): Matcher =>
  (path) =>
    passes(editor.valueAt(path), conditions, editor, path);

const IS_TABLE: Condition = { field: [], holds: isMap };

/** The entries that are `wanted`, or whose `field` is. */
export const being = (editor: Editor, wanted: unknown, field: Path = []): Matcher =>
  meeting(editor, [{ field, holds: equalIn(editor, wanted) }]);

/** A table asks for tables whose keys pass, a scalar for scalars that do, and a list for any of its members. */
function fitting(editor: Editor, where: unknown, testOf: (wanted: unknown) => Test): Matcher {
  if (isList(where)) return anyOf(where.map((one) => fitting(editor, one, testOf)));
  if (!isMap(where)) return meeting(editor, [{ field: [], holds: testOf(where) }]);
  const fields = Object.entries(where).map(([key, wanted]) => ({ field: [key], holds: testOf(wanted) }));
  return meeting(editor, [IS_TABLE, ...fields]);
}

const anyOf =
  (matchers: readonly Matcher[]): Matcher =>
  (path) =>
    matchers.some((matches) => matches(path));

function fittingPatterns({ editor, job }: Task, where: unknown): Matcher {
  try {
    return fitting(editor, where, (wanted) => {
      if (typeof wanted !== 'string') return equalIn(editor, wanted);
      const pattern = job.tools.regex!.compileRegex(wanted, true);
      return (value) => typeof value === 'string' && pattern.test(value);
    });
  } catch (cause) {
    throw new EmendError('INVALID_MIGRATION', (cause as Error).message, { cause });
  }
}

export function matcherOf(task: Task, { where, match_mode: mode = 'subset' }: MatchingFields): Matcher {
  const { editor } = task;
  switch (where === undefined ? 'all' : mode) {
    case 'all':
      return () => true;
    case 'subset':
      return fitting(editor, where, (wanted) => equalIn(editor, wanted));
    case 'exact':
      return anyOf([where].flat().map((one) => being(editor, one)));
    case 'regex':
      return fittingPatterns(task, where);
    case 'index':
      return (path) => {
        const list = editor.valueAt(path.slice(0, -1));
        return isList(list) && path.at(-1) === ((where as number) < 0 ? list.length + (where as number) : where);
      };
    case 'has_key':
    case 'not_has_key': {
      const holds: Test = (value) => (value !== undefined) === (mode === 'has_key');
      return meeting(editor, [IS_TABLE, { field: [where as string], holds }]);
    }
  }
}
