import type { Report } from './syntax.js';
import { commentText } from '../blocks/words.js';
import type { Place } from '../tree/place.js';
import { copy, valueAt, without } from '../basics/values.js';
import { add } from './add.js';
import { Carried, carriedComments } from './carried.js';
import { addComment, commentLines, writeComment } from './comments.js';
import type { Edit } from './edit.js';
import { move } from './move.js';
import { commentOut, remove, removeKeepingComments, removeWithComments } from './remove.js';
import { rename } from './rename.js';
import { replace } from './replace.js';
import { setOffLikeCommented } from './spacing.js';

/** Makes an edit in the tree of a document whose data is `data`. Returns the comments that live on elsewhere. */
export function perform(edit: Edit, root: Place, data: unknown, report: Report): string[] {
  const place = root.at(edit.path)!;
  switch (edit.op) {
    case 'add':
      add(root, edit.path, edit.value, edit.placement, report);
      break;
    case 'set':
      // A value with no entry is inherited, and an entry overrides it.
      if (place) replace(place, edit.value, report);
      else add(root, edit.path, edit.value, {}, report);
      report.droppedComments = without(report.droppedComments, carriedComments(edit.value));
      break;
    case 'remove': {
      const carried = edit.comments === 'carried' ? Carried.from(place, undefined, true).comments : [];
      ({ drop: removeWithComments, keep: removeKeepingComments, carried: remove })[edit.comments](place, report);
      return carried;
    }
    case 'rename':
      rename(place, edit.key);
      break;
    case 'move':
      move(root, edit.path, edit.to, copy(valueAt(data, edit.path)), edit.placement, report);
      break;
    case 'comment': {
      if (edit.isForNew) {
        addComment(place.mainEntry, edit.text!, report);
        setOffLikeCommented(place.mainEntry);
        break;
      }
      const replaced = writeComment(place.mainEntry, edit.where, edit.text, report);
      // A line that is written again was not dropped.
      const isKept = (comment: string): boolean =>
        !!edit.isCarried || (edit.text !== null && commentLines(edit.text).includes(commentText(comment)));
      report.droppedComments.push(...replaced.filter((comment) => !isKept(comment)));
      return replaced.filter(isKept);
    }
    case 'commentOut':
      return commentOut(place, edit.note, report);
  }
  return [];
}
