/** Reverses the renames and moves of commented-out settings. No record has them, so they are paired by their values. */
import type { Path } from '../../../document/basics/types.js';
import { groupBy } from '../../../document/basics/values.js';
import { type LocatedCommentedEntry, findCommented } from '../../../document/blocks/commented-entries.js';
import type { Editor } from '../../../document/editor/editor.js';
import { startsWith } from '../../../document/paths/path.js';

export interface CommentedMove {
  /** Where the migration left it, and where it was. */
  path: Path;
  to: Path;
}

/** All that it says after its keys, less markers and spaces. */
function contentOf({ gap, setting, index, end }: LocatedCommentedEntry): string {
  const start = setting.keys.reduce((at, { lead, text }) => at + lead.length + text.length, setting.keyStart);
  const inner = gap.blocks.slice(index + 1, end).filter((block) => block.setting);
  return [gap.blocks[index]!.text.slice(start), ...inner.map(({ text }) => text)].join('').replace(/[\s#;/]/g, '');
}

/** The settings that are commented out under one path in `original` only, and under another in `migrated` only. */
export function commentedMoves(migrated: Editor, original: Editor): CommentedMove[] {
  const [left, found] = [findCommented(migrated.root, ''), findCommented(original.root, '')];
  const onlyIn = (
    commentedEntries: LocatedCommentedEntry[],
    others: LocatedCommentedEntry[],
  ): LocatedCommentedEntry[] => {
    const paths = new Set(others.map(({ path }) => JSON.stringify(path)));
    return commentedEntries.filter(({ path }) => typeof path.at(-1) === 'string' && !paths.has(JSON.stringify(path)));
  };
  // What the migration commented out itself has a live entry in the original.
  const arrived = groupBy(
    onlyIn(left, found).filter(({ path }) => migrated.has(path) || !original.has(path)),
    contentOf,
  );
  const moves: CommentedMove[] = [];
  for (const commented of onlyIn(found, left)) {
    if (moves.some(({ to }) => startsWith(commented.path, to))) continue;
    const candidates = arrived.get(contentOf(commented)) ?? [];
    const namesake = candidates.findIndex(({ path }) => path.at(-1) === commented.path.at(-1));
    const [moved] = candidates.splice(Math.max(0, namesake), 1);
    if (moved) moves.push({ path: moved.path, to: commented.path });
  }
  return moves;
}
