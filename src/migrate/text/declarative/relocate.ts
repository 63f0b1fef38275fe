/** `move_field` and `copy_field`. */
import { editorOf } from '../../../document/document.js';
import { hasRemark } from '../../../document/editor/comments.js';
import { endsInOneOf } from './keys.js';
import { type Task, newEntryOf } from './task.js';

export function relocate(
  task: Task<'move_field' | 'copy_field'>,
  verb: 'move' | 'copy',
  options: { prune?: boolean; commented?: boolean } = {},
): void {
  const { if_exists: ifExists, keys } = task.given;
  const { comment, ...placement } = newEntryOf(task.given);
  const [into, to] = task.resolve(task.given.to);
  const known = into.changes.length;
  task.guarded(keys && endsInOneOf(keys))[verb](task.path, to, { into, ifExists, ...options, ...placement });
  if (!comment) return;
  for (const { op, path, to: arrival = path } of into.changes.slice(known)) {
    if (['move', 'add'].includes(op) && !hasRemark(editorOf(into), arrival)) into.setComment(arrival, comment);
  }
}
