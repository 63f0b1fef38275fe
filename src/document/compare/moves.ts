/** Finds the renames and moves among the settings that have gone and those that have come. */
import { copy, groupBy, isList } from '../basics/values.js';
import { NewNode, OldNode, descendants } from '../matching/nodes.js';
import { traceOrigins } from '../matching/origins.js';
import { nameWords } from './conversions.js';
import { POINTS, type Points, Scales, Side, holdsKeys, waysTo } from './evidence.js';
import { pair } from './pair.js';
import { type Setting, settingsIn } from './setting.js';
import type { Clue } from './types.js';

/** A trait that more settings share leads to none of them. This keeps the search linear. */
const MOST_ALIKE = 8;

/** What one round pairs is a clue in the next: its neighbours have a place, and its siblings a way to go. */
const ROUNDS = 3;

interface Candidate {
  old: Setting;
  next: Setting;
  points: Points;
  total: number;
}

export function findMoves(oldRoot: Setting, newRoot: Setting): void {
  const unpairedIn = (root: Setting): Setting[] =>
    settingsIn(root).filter(({ counterpart, key }) => !counterpart && typeof key === 'string');
  const [gone, come] = [unpairedIn(oldRoot), unpairedIn(newRoot)];
  if (!gone.length || !come.length) return;
  const search = new Search(new Side(oldRoot, gone), new Side(newRoot, come), tracedByValue(oldRoot, newRoot));
  for (let round = 0; round < ROUNDS; round++) {
    // Tables go first, since what is in a table moves with it.
    if (!(search.round(true) + search.round(false))) return;
  }
}

/** For each new setting, the old one that the matcher takes it for by the data alone. */
function tracedByValue(oldRoot: Setting, newRoot: Setting): Map<Setting, Setting | undefined> {
  const wanted = unpairedData(newRoot);
  const top = new NewNode(wanted, wanted, undefined, '');
  const clues = { identities: new Map(), hasSignificantSpelling: () => false, isUnread: () => true, isRoot: true };
  traceOrigins(new OldNode(unpairedData(oldRoot), undefined, ''), top, clues);
  const origins = new Map<Setting, Setting | undefined>();
  const visit = ({ origin, isSame, children }: NewNode, setting: Setting): void => {
    if (origin && !setting.counterpart) origins.set(setting, oldRoot.at(origin.path));
    if (!isSame) for (const child of children) visit(child, setting.child(child.key)!);
  };
  visit(top, newRoot);
  return origins;
}

/** The data of all that has no counterpart, in the tables and lists that lead there. */
function unpairedData({ counterpart, value, isSame, children }: Setting): unknown {
  if (!counterpart) return copy(value);
  const parts = (isSame ? [] : children)
    .filter(({ isLive }) => isLive)
    .map((child) => [child.key, unpairedData(child)] as const);
  if (parts.every(([, part]) => part === undefined)) return undefined;
  return isList(value)
    ? parts.map(([, part]) => part ?? null)
    : Object.fromEntries(parts.filter(([, part]) => part !== undefined));
}

/** A run of unpaired siblings, named by the old setting that it follows, or that it starts. */
interface Run {
  after: Setting | undefined;
  members: Setting[];
}

function runsAround(settings: readonly Setting[], isOld: boolean): Map<Setting, Run & { index: number }> {
  const runs = new Map<Setting, Run & { index: number }>();
  for (const parent of new Set(settings.map((one) => one.parent!))) {
    let run: Run = { after: undefined, members: [] };
    for (const child of parent.children) {
      if (!child.counterpart) runs.set(child, { ...run, index: run.members.push(child) - 1 });
      else if (child.counterpart.parent === parent.counterpart)
        run = { after: isOld ? child : child.counterpart, members: [] };
    }
  }
  return runs;
}

const isInSame = ({ ancestors }: Setting): boolean => ancestors.some(({ isSame }) => isSame);

const itemAround = (setting: Setting): Setting | undefined =>
  setting.ancestors.find(({ key }) => typeof key === 'number');

class Search {
  private readonly scales: Scales;
  private readonly ids = new Map<Setting | undefined, number>();
  /** The old and new parents between which a setting has surely moved. */
  private readonly routes = new Set<string>();
  /** The ways from an old key to a new one that some setting has gone, as each item of a list may. */
  private readonly ways = new Set<string>();
  private runs: ReturnType<typeof runsAround> = new Map();

  constructor(
    private readonly olds: Side,
    private readonly news: Side,
    private readonly traced: ReadonlyMap<Setting, Setting | undefined>,
  ) {
    this.scales = new Scales(olds, news);
  }

  /** Returns how many it paired. */
  round(ofTables: boolean): number {
    const [gone, come] = [this.olds.unpaired, this.news.unpaired];
    const suits = (one: Setting): boolean => (ofTables ? one.isTable && one.children.length > 0 : !holdsKeys(one));
    if (!gone.some(suits) || !come.some(suits)) return 0;
    this.runs = new Map([...runsAround(gone, true), ...runsAround(come, false)]);
    const filed = groupBy(
      gone.filter(suits).flatMap((old) => this.traitsOf(old, true).map((trait) => ({ old, trait }))),
      ({ trait }) => trait,
    );
    const candidates = come.filter(suits).flatMap((next) => {
      const groups = this.traitsOf(next, false).map((trait) => filed.get(trait) ?? []);
      const alike = groups.flatMap((group) => (group.length > MOST_ALIKE ? [] : group.map(({ old }) => old)));
      return [...new Set(alike.concat(this.traced.get(next) ?? []))]
        .filter((old) => suits(old) && this.mayPair(old, next))
        .map((old) => this.candidate(old, next))
        .filter(({ total }) => total >= POINTS.guess);
    });
    return this.choose(candidates.sort((a, b) => b.total - a.total));
  }

  private choose(candidates: readonly Candidate[]): number {
    const [byOld, byNew] = [groupBy(candidates, ({ old }) => old), groupBy(candidates, ({ next }) => next)];
    let count = 0;
    for (const { old, next, points, total } of candidates) {
      const goesWithParent = old.key === next.key && byOld.get(old.parent!)?.some((one) => one.next === next.parent);
      if (goesWithParent || !this.mayPair(old, next)) continue;
      const hasRival = [...byOld.get(old)!, ...byNew.get(next)!].some(
        (one) => (one.old !== old || one.next !== next) && one.total > total - 1 && this.mayPair(one.old, one.next),
      );
      const clues = (Object.keys(points) as Clue[]).filter((clue) => points[clue] >= 1);
      old.evidence = next.evidence = { clues, isSure: total >= POINTS.sure && !hasRival };
      pair(old, next);
      if (old.evidence.isSure) this.routes.add(this.routeOf(old, next));
      this.ways.add(JSON.stringify(waysTo(old, next)));
      count++;
    }
    return count;
  }

  /** A setting stays in its list item, and a table that has been taken apart does not move as well. */
  private mayPair(old: Setting, next: Setting): boolean {
    const isWhole = (one: Setting): boolean =>
      !one.counterpart && ![...descendants(one)].some((inner) => inner.counterpart);
    const item = itemAround(old);
    const isInReach = item ? !!item.counterpart && item.counterpart === itemAround(next) : !itemAround(next);
    return (
      typeof old.key === 'string' && isInReach && !isInSame(old) && !isInSame(next) && isWhole(old) && isWhole(next)
    );
  }

  private candidate(old: Setting, next: Setting): Candidate {
    const points = { ...this.scales.weigh(old, next), place: this.place(old, next) };
    return { old, next, points, total: Object.values(points).reduce((sum, one) => sum + one) };
  }

  private place(old: Setting, next: Setting): number {
    const [oldWay, newWay] = waysTo(old, next);
    if (this.ways.has(JSON.stringify([oldWay, newWay]))) return 3;
    if (old.parent!.counterpart !== next.parent) {
      if (this.routes.has(this.routeOf(old, next))) return 2;
      // It has gone down into a table, or come up out of one.
      return oldWay.length === 1 || newWay.length === 1 ? 1 : 0;
    }
    const [from, to] = [this.runs.get(old)!, this.runs.get(next)!];
    if (from.after !== to.after) return 0.5;
    return from.members.length === to.members.length && from.index === to.index ? 1.5 : 1;
  }

  /** What a setting may have in common with its counterpart. Each trait is also told for the table around it, where it is rarer. */
  private traitsOf(setting: Setting, isOld: boolean): string[] {
    const holder = setting.ancestors.find(({ counterpart }) => counterpart)!;
    const { after, index } = this.runs.get(setting)!;
    const words = nameWords(setting.key);
    const remark = (isOld ? this.olds : this.news).remarkOf(setting);
    const traits = [
      `key ${words.join('')}`,
      ...words.map((word) => `word ${word}`),
      ...(remark ? [`comment ${remark.slice(0, 30)}`, `comment ${remark}`] : []),
      ...(setting.isTable ? setting.children.slice(0, MOST_ALIKE).map(({ key }) => `holds ${key}`) : []),
      ...(!setting.isLive && !setting.children.length ? [`example ${String(setting.value)}`] : []),
    ];
    const near = [...traits, `after ${this.idOf(after)}`, `after ${this.idOf(after)} at ${index}`];
    return [
      ...new Set([...traits, ...near.map((trait) => `${this.idOf(isOld ? holder : holder.counterpart)} ${trait}`)]),
    ];
  }

  private routeOf(old: Setting, next: Setting): string {
    return `${this.idOf(old.parent)} ${this.idOf(next.parent)}`;
  }

  private idOf(setting: Setting | undefined): number {
    return this.ids.get(setting) ?? this.ids.set(setting, this.ids.size).size - 1;
  }
}
