/** A scope whose edits pass over some matches, as a migration's `when` asks. Reads are not narrowed. */
import type { Path, PathLike } from '../basics/types.js';
import type { Match } from '../paths/expand.js';
import { Scope } from './scope.js';

/** `commented` is given for a match that is commented out, with its value if that is known. */
export type MatchTest = (path: Path, commented?: { value: unknown }) => boolean;

export class NarrowedScope extends Scope {
  constructor(
    scope: Scope,
    readonly test: MatchTest,
  ) {
    super(scope.editor, scope.path);
  }

  override targets(path: PathLike, need?: 'value' | 'entry'): Match[] {
    return super.targets(path, need).filter((match) => this.test(match.path));
  }
}

/** Whether an edit is to reach a commented-out match. */
export const reachesCommented = (scope: Scope, path: Path, valueOf: () => unknown): boolean =>
  !(scope instanceof NarrowedScope) || scope.test(path, { value: valueOf() });
