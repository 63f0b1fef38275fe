import { copy, valueAt } from '../basics/values.js';
import { holds } from '../blocks/block.js';
import { commentedWithin } from '../blocks/commented-entries.js';
import { enclosuresOf } from '../blocks/enclosure.js';
import { hasMarkers } from '../blocks/markers.js';
import { splitBefore } from '../blocks/ownership.js';
import { isDirective } from '../blocks/shapes.js';
import { commentLines, commentText } from '../blocks/words.js';
import { isSpread } from '../habits/brackets.js';
import { destinationOf } from '../paths/relocation.js';
import { type Entry, remember } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { add } from './add.js';
import { addComment, putAbove, translate, writeComment } from './comments.js';
import type { Edit } from './edit.js';
import { Fragment } from './fragment.js';
import { setOff } from './gaps.js';
import { warnOfCrossing, warnOfDisorder, widenPairOverEarlierMoves } from './markers.js';
import { rewriteMentions } from './mentions.js';
import { moveCommentedEntries } from './move-commented.js';
import { move } from './move.js';
import { commentOut, remove, removeHeader, removeKeepingComments, removeWithComments } from './remove.js';
import { rename } from './rename.js';
import { replaceCommented } from './replace-commented.js';
import { amend, replace } from './replace.js';
import { reshape } from './reshape.js';
import { warnOfStaleComment } from './stale-comment.js';
import type { Context } from './syntax.js';

/** Makes an edit in the tree of a document whose data is `data`. Returns the comments that live on elsewhere. */
export function perform(edit: Edit, root: PathNode, data: unknown, context: Context): string[] {
  const node = root.at(edit.path)!;
  const { report } = context;
  switch (edit.op) {
    case 'add':
      add(root, edit.path, edit.value, edit.placement, context);
      warnOfCrossing([], root.at(edit.path), report);
      if (edit.placement.position !== 'sorted') warnOfDisorder(root.at(edit.path), report);
      break;
    case 'set':
      // A value with no entry is inherited, and an entry overrides it.
      if (!node) add(root, edit.path, edit.value, {}, context);
      else if (edit.lineSources) reshape(node, edit.value, edit.lineSources, context);
      else if (!amend(node, valueAt(data, edit.path), edit.value, context))
        replace(node, edit.value, context, edit.takesLines);
      if (node?.keys.length) warnOfStaleComment(node.entry, edit.path, valueAt(data, edit.path), edit.value, report);
      break;
    case 'remove': {
      const comments = edit.comments === 'carried' ? Fragment.from(node, undefined, 'foreign').comments : [];
      ({ drop: removeWithComments, keep: removeKeepingComments, carried: remove })[edit.comments](node, context);
      return comments;
    }
    case 'rename':
      rename(node, edit.key, context);
      warnOfDisorder(node, report);
      break;
    case 'move': {
      const isWrapped = hasMarkers(context.file) && holds(splitBefore(node.first).own, 'marker');
      const enclosures = enclosuresOf(node.first).slice(0, isWrapped ? -1 : undefined);
      remember(node.first, { formerPairs: enclosures.map(({ marker }) => marker.pair!) });
      const settings = node.first.layout === 'section' ? commentedWithin(root, edit.path) : [];
      move(root, edit, copy(valueAt(data, edit.path)), context);
      const moved = root.at(destinationOf({ from: edit.path, to: edit.to })!);
      if (!isWrapped || enclosures.length) warnOfCrossing(enclosures, moved, report);
      // Brackets on one line have no room for them.
      for (const { path } of moved?.first.layout === 'inline' && !isSpread(moved.first) ? settings : [])
        report.warnings.push({
          code: 'COMMENTED_NOT_MOVED',
          path,
          to: [...edit.to, ...path.slice(edit.path.length)],
          cause: 'no room',
        });
      if (isWrapped && moved) widenPairOverEarlierMoves(moved, report);
      break;
    }
    case 'comment':
      return comment(edit, node.mainEntry, context);
    case 'restoreComments':
      putAbove(node.mainEntry, translate(edit.comments, context.file, context));
      break;
    case 'editCommented':
      return replaceCommented(root, edit, context);
    case 'removeHeader':
      removeHeader(node, context);
      break;
    case 'removeDocument':
      report.droppedComments = context.spelling.removeDocument!(root.entry);
      root.reset();
      break;
    case 'commentOut':
      return commentOut(node, edit.note, context);
    case 'moveCommented':
      return moveCommentedEntries(root, edit.path, edit.to, context);
    case 'mention':
      return rewriteMentions(node, edit.from, edit.path, context);
  }
  return [];
}

function comment(edit: Extract<Edit, { op: 'comment' }>, entry: Entry, context: Context): string[] {
  const { text, where, isKeptElsewhere, isForNew } = edit;
  if (isForNew) {
    addComment(entry, text!, context);
    if (entry.before === entry.history.ownLines) setOff(entry, { side: 'after' }, context);
    return [];
  }
  const replaced = writeComment(entry, where, text, context);
  // A line that is written again was not dropped.
  const isKept = (one: string): boolean =>
    !!isKeptElsewhere || (text !== null && commentLines(text).includes(commentText(one)));
  for (const one of replaced.filter((other) => !isKept(other))) {
    context.report.droppedComments.push(one);
    if (text === null && isDirective(one))
      context.report.warnings.push({ code: 'DIRECTIVE_REMOVED', path: edit.path, comment: one.trim() });
  }
  return replaced.filter(isKept);
}
