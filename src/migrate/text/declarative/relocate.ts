/** `move_field` and `copy_field`. */
import type { ConfigDocument, MoveOptions } from '../../../document/basics/types.js';
import { editorOf, scopeOf } from '../../../document/document.js';
import { moveCommented } from '../../../document/editor/commented.js';
import { hasRemark } from '../../../document/editor/comments.js';
import { eachLeaving } from '../../../document/editor/each.js';
import { type Match, splitAtDots, substitute } from '../../../document/paths/expand.js';
import { isLiteral, parsePath, samePath } from '../../../document/paths/path.js';
import { endsInOneOf } from './keys.js';
import { type Task, newEntryOf } from './task.js';
import type { FieldsOf } from './vocabulary.js';

type Verb = 'move' | 'copy';

export function relocate(task: Task<'move_field' | 'copy_field'>, verb: Verb): void {
  const { if_exists: ifExists, keys } = task.given;
  const { prune, commented } = task.given as Partial<FieldsOf<'move_field'>>;
  const { comment, ...placement } = newEntryOf(task.given);
  const [into, to] = task.resolve(task.given.to);
  const options = { into, ifExists, prune, commented, ...placement };
  const known = into.changes.length;
  if (keys) relocateKeys(task, verb, to, options);
  else task.guarded()[verb](task.path, to, options);
  if (!comment) return;
  for (const { op, path, to: arrival = path } of into.changes.slice(known)) {
    if (['move', 'add'].includes(op) && !hasRemark(editorOf(into), arrival)) into.setComment(arrival, comment);
  }
}

function relocateKeys(
  task: Task<'move_field' | 'copy_field'>,
  verb: Verb,
  to: string,
  options: MoveOptions & { into: ConfigDocument },
): void {
  const { doc, path } = task;
  const [editor, source] = [editorOf(doc), parsePath(path)];
  const target = editorOf(options.into).dottedKeys ? splitAtDots(parsePath(to)) : parsePath(to);
  const hasKey = endsInOneOf(task.given.keys!);
  const targetOf = (match: Match) => substitute(target, source, match);
  // A wildcard must not pick up the table that its matches are being gathered in.
  const isGathering = ({ path: at }: Match): boolean =>
    options.into === doc && !isLiteral(source) && samePath(at, target.slice(0, at.length) as typeof at);
  const isSource = (match: Match): boolean => hasKey(match.path) && !isGathering(match);
  eachLeaving(
    editor,
    () =>
      scopeOf(task.guarded((at) => hasKey(at)))
        .targets(path, 'entry')
        .filter(isSource),
    (at, match) => doc[verb](at, targetOf(match), options),
  );
  if (!options.commented || options.into !== doc) return;
  editor.file.atomically(() =>
    moveCommented(editor, source, [], (match) => (isSource(match) ? targetOf(match) : undefined)),
  );
}
