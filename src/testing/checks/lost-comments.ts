/**
 * Finds a comment that a step lost by accident. A document refuses to print without one that no edit reported, so only
 * a rewrite of raw text can lose it. There, a comment may go with its entry, and in no other way.
 */
import type { ConfigDocument, Path } from '../../document/basics/types.js';
import { entriesOf, equal, isList } from '../../document/basics/values.js';
import type { Outcome } from '../../migrate/text/run.js';
import { openText } from '../../migrate/text/texts.js';
import type { Migration } from '../../migrate/text/types.js';
import { probesIn } from '../respell/comments.js';

export interface Rewrite {
  before: string;
  after: string;
}

/** The same migrations, with what each `upText` takes and gives noted in `rewrites`. */
export function watchRewrites(given: readonly Migration[]): { migrations: Migration[]; rewrites: Rewrite[] } {
  const rewrites: Rewrite[] = [];
  const watched = (migration: Migration): Migration => ({
    ...migration,
    async upText(before, ctx) {
      const after = await migration.upText!(before, ctx);
      rewrites.push({ before, after });
      return after;
    },
  });
  return { migrations: given.map((migration) => (migration.upText ? watched(migration) : migration)), rewrites };
}

/** Looks only for the comments that the respelling wrote, since a step may mean to reword one of the input's. */
export async function lostComment(outcome: Outcome, rewrites: readonly Rewrite[]): Promise<string | undefined> {
  const source = outcome.before[outcome.main]!;
  for (const { before, after } of rewrites) {
    const kept = new Set(probesIn(after));
    const old = await openText({ ...source, text: before });
    const next = await openText({ ...source, text: after });
    for (const [index, doc] of old.documents.entries()) {
      for (const path of survivors(doc, next.documents[index])) {
        const comments = `${doc.getComment(path) ?? ''}\n${doc.getComment(path, 'inline') ?? ''}`;
        const lost = probesIn(comments).find((probe) => !kept.has(probe));
        if (lost) return lost;
      }
    }
  }
  return undefined;
}

/** The entries that are in both documents. In a list that changed, an index no longer tells which item it is. */
function* survivors(old: ConfigDocument, next: ConfigDocument | undefined, parent: Path = []): Generator<Path> {
  const value = old.get<unknown>(parent);
  if (isList(value) && !equal(value, next?.get(parent))) return;
  for (const [key] of entriesOf(value)) {
    const path = [...parent, key];
    if (!next?.has(path)) continue;
    yield path;
    yield* survivors(old, next, path);
  }
}
