/** The three-way merge of a list's items. */
import type { Path } from '../basics/types.js';
import { equal, fingerprint, groupBy } from '../basics/values.js';
import { counterparts } from '../editor/counterparts.js';
import type { Editor } from '../editor/editor.js';
import { move } from '../editor/relocate.js';
import { costlyDoubt, fateOf, originsOf } from './items.js';
import type { MergePolicy } from './policy.js';
import type { MergeLog } from './report.js';
import type { Versions } from './versions.js';

/** The merge that the list is a part of. */
interface OuterMerge extends Readonly<Versions<Editor>> {
  readonly policy: MergePolicy;
  readonly log: MergeLog;
  entry(paths: Versions<Path>): void;
  remove(paths: Omit<Versions<Path>, 'theirs'>): boolean;
}

export function mergeItems(merge: OuterMerge, paths: Versions<Path>, own: unknown[], next: unknown[]): void {
  const { mine, base, theirs, policy, log } = merge;
  const inTheirs = originsOf(base, paths.base, theirs, paths.theirs, policy.moves);
  const found = counterparts(base, paths.base, mine, paths.mine);
  // An item that theirs has added is no edit of an old one that the owner has deleted.
  const survivors = new Set(inTheirs);
  const news = new Set(policy.moves ? [] : next.filter((_, index) => !survivors.has(index)).map(fingerprint));
  const isNew = (index: number | undefined, at: number): boolean =>
    index !== undefined && news.has(fingerprint(own[index])) && !equal(own[index], base.valueAt([...paths.base, at]));
  const inOwn = news.size ? found.map((one, at) => (isNew(one.index, at) ? { ...one, index: undefined } : one)) : found;
  const doubt = costlyDoubt(inOwn, (at) =>
    fateOf(base, [...paths.base, at], theirs, inTheirs[at] === undefined ? undefined : [...paths.theirs, inTheirs[at]]),
  );
  if (doubt)
    return log.conflict(
      'unclear',
      doubt.index === undefined || !policy.moves ? paths.mine : [...paths.mine, doubt.index],
    );

  // For each item that is in the owner's list, its index in theirs.
  const order: (number | undefined)[] = own.map(() => undefined);
  const gone: [number, number][] = [];
  inOwn.forEach(({ index }, at) => {
    if (index === undefined) return;
    order[index] = inTheirs[at];
    if (order[index] === undefined) gone.push([index, at]);
    else
      merge.entry({
        mine: [...paths.mine, index],
        base: [...paths.base, at],
        theirs: [...paths.theirs, order[index]],
      });
  });
  if (!policy.moves) {
    // An item that both have added is added once.
    const paired = new Set(inOwn.map(({ index }) => index));
    const added = groupBy(
      [...own.keys()].filter((at) => !paired.has(at)),
      (at) => fingerprint(own[at]),
    );
    next.forEach((item, index) => {
      const at = survivors.has(index) ? undefined : added.get(fingerprint(item))?.shift();
      if (at !== undefined) survivors.add((order[at] = index));
    });
  }
  for (const [index, at] of gone.sort(([a], [b]) => b - a)) {
    if (merge.remove({ mine: [...paths.mine, index], base: [...paths.base, at] })) order.splice(index, 1);
  }

  const wasReordered = inTheirs
    .filter((index) => index !== undefined)
    .some((index, at, all) => index < (all[at - 1] ?? 0));
  let previous = -1;
  for (const index of next.keys()) {
    const at = order[previous + 1] === index ? previous + 1 : survivors.has(index) ? order.indexOf(index) : -1;
    if (!survivors.has(index)) {
      mine.add([...paths.mine, ++previous], theirs.fragmentAt([...paths.theirs, index]));
      order.splice(previous, 0, index);
      log.report('updated', paths.mine);
    } else if (at >= 0 && at < previous && wasReordered) {
      move(mine, [...paths.mine, at], [...paths.mine, previous], {});
      order.splice(previous, 0, ...order.splice(at, 1));
      log.report('updated', paths.mine);
    } else if (at >= 0) previous = at;
  }
}
