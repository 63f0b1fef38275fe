/** Which values of a document use which others, so that an edit costs only as much as it reaches. */
import type { Path } from '../../document/basics/types.js';
import { samePath, startsWith } from '../../document/paths/path.js';
import { depthOf, isDirect, isRoot } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { keyText, printEntry, valueText } from '../../document/tree/print.js';
import { isJoined } from './joined.js';
import { keyText as spellKey } from './spell.js';
import { type Substitution, substitutionsIn } from './substitutions.js';

export const areRelated = (a: Path, b: Path): boolean => startsWith(a, b) || startsWith(b, a);

/** Paths by their text, to have each once. */
type Paths = Map<string, string[]>;

const idOf = (path: Path): string => JSON.stringify(path);

const isOutermost = (path: Path, among: ReadonlyMap<string, unknown>): boolean =>
  path.every((_, length) => !among.has(idOf(path.slice(0, length))));

/** A path that substitutions name, or the start of such paths. */
interface Target {
  users: Paths;
  below: Map<Path[number], Target>;
}

const newTarget = (): Target => ({ users: new Map(), below: new Map() });

/** All definitions of a node, as lines of a file of their own. */
function definitionsOf(node: PathNode): string {
  if (isRoot(node.entry)) return printEntry(node.entry);
  const stem = node.path.map((name) => spellKey(String(name))).join('.');
  let text = '';
  for (const key of node.keys) {
    const { entry } = key;
    const rest = keyText({ ...entry, keys: entry.keys.slice(depthOf(key) + 1) });
    text += `${stem}${rest}${entry.separator}${entry.props}${valueText(entry)}\n`;
  }
  return text;
}

const isPlainMap = (node: PathNode): boolean =>
  node.kind === 'map' && node.keys.every((key) => !isDirect(key) || (key.entry.kind === 'map' && !isJoined(key)));

/**
 * A user is an outermost value that is no plain map and holds a substitution: it can be read apart from its siblings.
 * What is noted is never taken back, but checked against the tree when it is looked up.
 */
export class Users {
  private readonly targets = newTarget();
  /** The paths of the users, and of maps that are joined without any substitution. */
  private readonly wholes = new Set<string>();

  constructor(readonly root: PathNode) {
    this.note([]);
  }

  /** Takes note of the text that is now at `path`, and returns the users in it or around it. */
  note(path: Path): string[][] {
    const node = this.root.at(path);
    const whole = this.wholeAround(path);
    const found: string[][] = [];
    const visit = (inner: PathNode, at: string[], isWhole = !isPlainMap(inner)): void => {
      if (!isWhole) {
        for (const child of inner.members) visit(child, [...at, child.name as string]);
        return;
      }
      const substitutions = substitutionsAt(inner);
      if (substitutions.length || inner.keys.length > 1 || isJoined(inner.key)) this.wholes.add(idOf(at));
      for (const one of substitutions) this.targetOf(one.path).users.set(idOf(at), at);
      if (substitutions.length) found.push(at);
    };
    if (node) visit(node, whole, whole.length < path.length || undefined);
    return found;
  }

  /** The users that name `path`, a part of it or something around it. */
  of(path: Path): string[][] {
    const found: Paths = new Map();
    const collect = ({ users, below }: Target, depth: number): void => {
      for (const [id, user] of users) found.set(id, user);
      const next = depth < path.length ? [below.get(path[depth]!)] : below.values();
      for (const target of next) if (target) collect(target, depth + 1);
    };
    collect(this.targets, 0);
    // A user that has become a plain map is noted with those inside it, and no text may be named twice.
    return [...found.values()].filter(
      (user) => isOutermost(user, found) && this.substitutionsOf(user).some((one) => areRelated(one.path, path)),
    );
  }

  /** The users whose value depends on one of `paths`, also through others. One that only extends itself is not among them. */
  reachedFrom(paths: readonly Path[]): string[][] {
    const reached: Paths = new Map();
    const queue = [...paths];
    for (const path of queue) {
      for (const user of this.of(path)) {
        const usesIt = (one: Substitution): boolean => areRelated(one.path, path) && !samePath(one.path, user);
        if (reached.has(idOf(user)) || !this.substitutionsOf(user).some(usesIt)) continue;
        reached.set(idOf(user), user);
        queue.push(user);
      }
    }
    return [...reached.values()];
  }

  substitutionsOf(user: Path): Substitution[] {
    return substitutionsAt(this.root.at(user));
  }

  /** As much of the file as it takes to read the values at `paths`. */
  excerpt(paths: readonly Path[]): string {
    const texts = new Map<string, [string[], string]>();
    const queue = [...paths];
    for (const path of queue) {
      const whole = this.wholeAround(path);
      const node = texts.has(idOf(whole)) ? undefined : this.root.at(whole);
      if (!node) continue;
      const text = definitionsOf(node);
      texts.set(idOf(whole), [whole, text]);
      for (const one of substitutionsIn(text)) queue.push(one.path);
    }

    return [...texts.values()].map(([path, text]) => (isOutermost(path, texts) ? text : '')).join('');
  }

  /** `path`, up to the first value on it that can only be read whole. */
  private wholeAround(path: Path): string[] {
    const end = path.findIndex(
      (key, length) => typeof key === 'number' || this.wholes.has(idOf(path.slice(0, length))),
    );
    return path.slice(0, end < 0 ? undefined : end) as string[];
  }

  private targetOf(path: readonly string[]): Target {
    return path.reduce(({ below }, name) => below.get(name) ?? below.set(name, newTarget()).get(name)!, this.targets);
  }
}

const substitutionsAt = (node: PathNode | undefined): Substitution[] =>
  node?.keys.flatMap(({ entry }) =>
    substitutionsIn(isRoot(entry) ? printEntry(entry) : entry.props + valueText(entry)),
  ) ?? [];
