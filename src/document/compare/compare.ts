/** Compares two documents, of one format or of two. */
import type { ConfigDocument } from '../basics/types.js';
import { editorOf } from '../document.js';
import { pairItems } from '../matching/pair-items.js';
import type { Move } from '../paths/relocation.js';
import { differencesOf, freeCommentChanges } from './differences.js';
import { findMoves } from './moves.js';
import { pair, pairMoved, pairRest } from './pair.js';
import { type Setting, addCommented, settingsOf } from './setting.js';
import type { CompareOptions, Difference } from './types.js';

/** The roots of a document of the old file and of the new. One is missing where a stream has lost or gained a document. */
interface Comparison {
  old: Setting | undefined;
  next: Setting | undefined;
}

interface PairOptions extends CompareOptions {
  /** Where the moves are known, none is looked for. */
  moves?: readonly Move[] | undefined;
  /** Pair the documents of a stream by their order, unless the new one has only lost some. */
  inOrder?: boolean;
}

/** Gives each setting its counterpart. */
export function pairSettings(
  old: ConfigDocument,
  next: ConfigDocument,
  { comments, moves, inOrder }: PairOptions,
): Comparison[] {
  const hasTags = [old, next].some((doc) => /(?<![^\s[{,])![^!\s]/.test(editorOf(doc).file.print()));
  const rootsOf = ({ documents }: ConfigDocument): Setting[] =>
    documents.map((doc) => settingsOf(editorOf(doc), !!comments || hasTags));
  const [olds, news] = [rootsOf(old), rootsOf(next)];
  if (comments) [...olds, ...news].forEach(addCommented);
  const dataOf = (roots: Setting[]): unknown[] => roots.map(({ editor }) => editor.snapshot([]));
  const matched = olds.length === 1 && news.length === 1 ? [] : pairItems(dataOf(olds), dataOf(news));
  const hasOnlyLost = matched.every((twin, at) => twin && twin.index > (matched[at - 1]?.index ?? -1));
  const twins = !matched.length || (inOrder && !hasOnlyLost) ? news.map((_, index) => ({ index })) : matched;
  news.forEach((root, index) => {
    const twin = olds[twins[index]?.index ?? -1];
    if (!twin) return;
    if (moves?.length)
      pairMoved(
        twin,
        root,
        moves.filter(({ document }) => document === twin.editor.index),
      );
    pair(twin, root);
    if (!moves) findMoves(twin, root);
    pairRest(root);
  });
  return [
    ...olds.flatMap((root) => (root.counterpart ? [] : { old: root, next: undefined })),
    ...news.map((root) => ({ old: root.counterpart, next: root })),
  ];
}

export function compare(
  old: ConfigDocument,
  next: ConfigDocument,
  { comments = false, moves }: PairOptions = {},
): Difference[] {
  const comparisons = pairSettings(old, next, { comments, moves });
  const differences = comparisons.flatMap((roots) => differencesOf(roots.old, roots.next, comments));
  if (!comments) return differences;
  const [olds, news] = [comparisons.flatMap((one) => one.old ?? []), comparisons.flatMap((one) => one.next ?? [])];
  return [...differences, ...freeCommentChanges(olds, news)];
}
