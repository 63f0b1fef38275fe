import { copy, valueAt } from '../basics/values.js';
import { holds } from '../blocks/block.js';
import { enclosuresOf } from '../blocks/enclosure.js';
import { hasMarkers } from '../blocks/markers.js';
import { splitBefore } from '../blocks/ownership.js';
import { isDirective } from '../blocks/shapes.js';
import { commentLines, commentText } from '../blocks/words.js';
import { destinationOf } from '../paths/relocation.js';
import type { Entry } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import { add } from './add.js';
import { Carried } from './carried.js';
import { addComment, writeComment } from './comments.js';
import type { Edit } from './edit.js';
import { setOff } from './gaps.js';
import { takeInFormerMates, tellOfCrossing, tellOfDisorder } from './markers.js';
import { rewriteMentions } from './mentions.js';
import { moveSleepers } from './move-sleepers.js';
import { move } from './move.js';
import { commentOut, remove, removeKeepingComments, removeWithComments } from './remove.js';
import { rename } from './rename.js';
import { amend, replace } from './replace.js';
import type { Context } from './syntax.js';

/** Makes an edit in the tree of a document whose data is `data`. Returns the comments that live on elsewhere. */
export function perform(edit: Edit, root: Place, data: unknown, context: Context): string[] {
  const place = root.at(edit.path)!;
  const { report } = context;
  switch (edit.op) {
    case 'add':
      add(root, edit.path, edit.value, edit.placement, context);
      tellOfCrossing([], root.at(edit.path), report);
      if (edit.placement.position !== 'sorted') tellOfDisorder(root.at(edit.path), report);
      break;
    case 'set':
      // A value with no entry is inherited, and an entry overrides it.
      if (!place) add(root, edit.path, edit.value, {}, context);
      else if (!amend(place, valueAt(data, edit.path), edit.value, context)) replace(place, edit.value, context);

      break;
    case 'remove': {
      const carried = edit.comments === 'carried' ? Carried.from(place, undefined, 'foreign').comments : [];
      ({ drop: removeWithComments, keep: removeKeepingComments, carried: remove })[edit.comments](place, context);
      return carried;
    }
    case 'rename':
      rename(place, edit.key, context);
      tellOfDisorder(place, report);
      break;
    case 'move': {
      const isWrapped = hasMarkers(context.file) && holds(splitBefore(place.first).own, 'marker');
      const enclosures = enclosuresOf(place.first).slice(0, isWrapped ? -1 : undefined);
      place.first.formerPairs = enclosures.map(({ marker }) => marker.pair!);
      move(root, edit, copy(valueAt(data, edit.path)), context);
      const moved = root.at(destinationOf({ from: edit.path, to: edit.to })!);
      if (!isWrapped || enclosures.length) tellOfCrossing(enclosures, moved, report);
      if (isWrapped && moved) takeInFormerMates(moved, report);
      break;
    }
    case 'comment':
      return comment(edit, place.mainEntry, context);
    case 'commentOut':
      return commentOut(place, edit.note, context);
    case 'moveCommented':
      return moveSleepers(root, edit.path, edit.to, context);
    case 'mention':
      return rewriteMentions(place, edit.from, edit.path, context);
  }
  return [];
}

function comment(edit: Extract<Edit, { op: 'comment' }>, entry: Entry, context: Context): string[] {
  const { text, where, isCarried, isForNew } = edit;
  if (isForNew) {
    addComment(entry, text!, context);
    if (entry.before === entry.written) setOff(entry, { side: 'after' }, context);
    return [];
  }
  const replaced = writeComment(entry, where, text, context);
  // A line that is written again was not dropped.
  const isKept = (one: string): boolean =>
    !!isCarried || (text !== null && commentLines(text).includes(commentText(one)));
  for (const one of replaced.filter((other) => !isKept(other))) {
    context.report.droppedComments.push(one);
    if (text === null && isDirective(one)) context.report.warnings.push(`The directive "${one.trim()}" was removed`);
  }
  return replaced.filter(isKept);
}
