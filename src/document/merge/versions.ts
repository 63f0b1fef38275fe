/** `mine` is the owner's file, `theirs` what is merged into it, and `base` what both descend from. */
export interface Versions<T> {
  mine: T;
  base: T;
  theirs: T;
}

/** One of the two that descend from the base. */
export type Side = 'mine' | 'theirs';

export const SIDES = ['mine', 'base', 'theirs'] as const;

export const mapVersions = <T, U>(versions: Versions<T>, map: (one: T, side: keyof Versions<T>) => U): Versions<U> => ({
  mine: map(versions.mine, 'mine'),
  base: map(versions.base, 'base'),
  theirs: map(versions.theirs, 'theirs'),
});
