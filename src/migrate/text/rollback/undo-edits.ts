/** Takes a migration out of a file that its owner has edited since, and sees that nothing of theirs is lost. */
import { type Mark, describeMark, markKey, withoutMarks } from '../../../document/basics/marks.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import { without } from '../../../document/basics/values.js';
import { missingFrom, wordsOfComment } from '../../../document/blocks/compare-comments.js';
import { editorOf } from '../../../document/document.js';
import { commentsWithin, restoreComments } from '../../../document/editor/comments.js';
import { documentOrder } from '../../../document/editor/counterparts.js';
import { mergeByPath } from '../../../document/merge/by-path.js';
import { overriddenIn, wordsIn } from '../../../document/merge/changes.js';
import type { Move } from '../../../document/paths/relocation.js';
import { commentsIn } from '../comments.js';
import { blocked } from '../errors.js';
import { commentedMoves } from './commented-moves.js';
import { MoveBack } from './move-back.js';
import { OwnersFile } from './owners-file.js';

/** `current` is edited. `migrated` is what the migration made of `original`, by `moves` and other edits. */
export function undoEdits(
  current: ConfigDocument,
  migrated: ConfigDocument,
  original: ConfigDocument,
  moves: readonly Move[],
): void {
  const { file } = editorOf(current).file.options;
  const versions = [current, migrated, original];
  if (versions.some(({ documents }) => documents.length !== current.documents.length)) {
    throw blocked('Cannot roll back: the file has another number of documents than the migration left or found', {
      file,
    });
  }
  const order = documentOrder(migrated.documents.map(editorOf), current.documents.map(editorOf));
  if (!order)
    throw blocked('Cannot roll back: the documents have been edited or moved so that it is not clear which is which', {
      file,
    });
  const [given, left, found] = versions.map((doc) => commentsIn(doc)) as [string[], string[], string[]];
  let [written, deleted] = [missingFrom(left, given), missingFrom(given, left)];

  const documents = order.map((own, index) => {
    const mine = editorOf(current.documents[own]!);
    const [base, goal] = [editorOf(migrated.documents[index]!), editorOf(original.documents[index]!)];
    const owners = new OwnersFile(mine, new Set(written.map(wordsOfComment)));
    const ownMoves = moves.filter(({ document }) => document === index);
    const typed = without(overriddenIn(mine.root), overriddenIn(base.root));
    const back = new MoveBack(owners, base, goal, ownMoves);
    const trail = back.run();
    const commentedEntries = commentedMoves(base, goal);
    if (commentedEntries.length) {
      const [own, others] = [commentsIn(current), commentsIn(migrated)];
      for (const commented of commentedEntries) back.reverseCommented(commented);
      // They have their old keys now, and so another text.
      const [ownNow, respelled] = [commentsIn(current), missingFrom(others, commentsIn(migrated))];
      written = [...missingFrom(missingFrom(ownNow, own), written), ...missingFrom([...own, ...respelled], ownNow)];
      deleted = [...deleted, ...missingFrom(ownNow, respelled)];
    }
    const policy = { moves: trail, mergesLists: true, commentsCount: false, isOwnersComment: owners.isOwners };
    const [conflict] = mergeByPath({ mine, base, theirs: goal }, policy).conflicts;
    if (conflict) throw owners.refusal(conflict);
    return { owners, goal, typed };
  });

  // Some comments of the original are no entry's own, and so return with none.
  for (const comment of missingFrom([...commentsIn(current), ...deleted], found)) {
    const home = documents.find(({ goal }) => commentsWithin(goal, []).includes(comment)) ?? documents[0]!;
    const { path, isExact } = home.owners.homeOf(comment, home.goal);
    // It stays away with an entry that the owner deleted, unless they kept it.
    if (isExact || given.includes(comment)) restoreComments(home.owners.editor, path, [comment]);
  }
  const [lost] = [
    ...missingFrom(commentsIn(current), written).map((comment) => `comment ${JSON.stringify(comment)}`),
    ...without(
      documents.flatMap(({ typed }) => typed),
      wordsIn(current.toString()),
    ).map((word) => `overridden definition with ${JSON.stringify(word)}`),
  ];
  if (lost) throw blocked(`Cannot roll back: there would be no place for the ${lost}`, { file });
  checkMarks(current, migrated, original);
}

/** Blocks if a mark that the owner wrote would be lost. */
function checkMarks(current: ConfigDocument, migrated: ConfigDocument, original: ConfigDocument): void {
  const { file } = editorOf(current);
  const marksOf = (doc: ConfigDocument): Mark[] => file.marksIn(editorOf(doc).file.source);
  const [given, left, found] = [marksOf(current), marksOf(migrated), marksOf(original)];
  const written = new Set(withoutMarks(given, left).map(markKey));
  if (!written.size) return;
  for (const mark of withoutMarks(withoutMarks(given, withoutMarks(left, found)), file.marksIn(file.toString()))) {
    const change = written.has(markKey(mark)) && file.losses.changeThatLost(mark);
    if (!change) continue;
    const reason = `Cannot roll back: the ${describeMark(mark)}, which was written since the migration, would be lost`;
    throw blocked(reason, { file: file.options.file, path: change.path });
  }
}
