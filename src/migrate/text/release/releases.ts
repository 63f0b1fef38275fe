/** Two releases' default files side by side, with the steps between them run on the older. */
import { compare } from '../../../document/compare/compare.js';
import { type Move, movesIn } from '../../../document/paths/relocation.js';
import { changesTo } from '../findings.js';
import type { Project } from '../project.js';
import { type ConfigText, type Texts, openText } from '../texts.js';
import type { Version } from '../types.js';
import { upgrade } from '../upgrade.js';
import { sameVersion } from '../version.js';
import { DefaultsAt } from './defaults-at.js';

/** One file of a config, over a release. */
export interface FileRelease {
  /** Set among several files. */
  key: string | undefined;
  old: ConfigText;
  /** The old file after the steps, and the renames and moves that they made. */
  stepped: ConfigText;
  moves: Move[];
  next: ConfigText;
}

/** `like` has the keys and formats of the config. Throws if a step fails on the older files. */
export async function releaseOf(project: Project, like: Texts, from: Version, to: Version): Promise<FileRelease[]> {
  const defaults = new DefaultsAt(project, upgrade);
  const [old, next] = [(await defaults.at(from, like)) ?? like, (await defaults.at(to, like)) ?? like];
  const isEmpty = sameVersion(from, to) || old === like;
  const { after, steps } = isEmpty ? { after: old, steps: [] } : await defaults.run(old, from, to);
  const releases: FileRelease[] = [];
  for (const key of Object.keys(like)) {
    // The changes of a step do not list the commented-out settings that it moved.
    const commented = compare(await openText(old[key]!), await openText(after[key]!), { comments: true })
      .filter(({ kind, commented }) => kind === 'moved' && commented === 'both')
      .map(({ document = 0, path, to }) => ({ document, from: path, to }));
    const moves = [...commented, ...movesIn(changesTo(key, steps))];
    const named = Object.keys(like).length > 1 ? key : undefined;
    releases.push({ key: named, old: old[key]!, stepped: after[key]!, moves, next: next[key]! });
  }
  return releases;
}
