/** Keeps a file's substitutions pointing at their values while one edit is made. */
import { EmendError } from '../../document/basics/errors.js';
import { withoutMarks } from '../../document/basics/marks.js';
import type { Path } from '../../document/basics/types.js';
import { copy, entriesOf, equal, valueAt } from '../../document/basics/values.js';
import { Fragment } from '../../document/edits/fragment.js';
import type { Report } from '../../document/edits/report.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import { marksAt } from '../../document/tree/contents.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { printEntry, valueText } from '../../document/tree/print.js';
import { isItem } from '../../document/tree/spans.js';
import { isJoined, namesOf } from './joined.js';
import type { HoconOptions } from './options.js';
import { read } from './read.js';
import { inlineText, substitutionText } from './spell.js';
import { type Rewrite, type Substitution, rewriteEntry, substitutionMark, substitutionsIn } from './substitutions.js';
import { type Users, areRelated } from './users.js';

export const isKeyPath = (path: readonly unknown[]): path is string[] => path.every((key) => typeof key === 'string');

export interface Before {
  /** The entry that is edited, and where it goes if it is renamed or moved. */
  path: Path;
  target: Path | undefined;
  data: unknown;
}

export class References {
  /** By substitution, the text of the value that it meant. */
  private readonly texts = new Map<string, string | undefined>();
  /** What the edit reaches, as it was written before. Only kept to tell what came from the environment. */
  private formerText: string | undefined;

  constructor(
    private readonly root: PathNode,
    private readonly users: () => Users,
    private readonly before: Before,
    private readonly options: HoconOptions,
    private readonly report: Report,
  ) {}

  private get edited(): Path[] {
    const { path, target } = this.before;
    return target ? [path, target] : [path];
  }

  /** Lets `work` change the text at `path`, outside of what the edit itself does, and reports the marks that it gains and loses. */
  changing(path: Path, work: () => void): void {
    const old = marksAt(this.root.at(path));
    work();
    const now = marksAt(this.root.at(path));
    const gained = withoutMarks(now, old);
    for (const mark of withoutMarks(old, now)) this.report.lostMarks.push(mark);
    for (const mark of gained) this.report.gainedMarks.push(mark);
    if (gained.length) this.users().note(path);
  }

  /** Notes the values that the edit may take from substitutions. */
  remember(isMove: boolean): void {
    const users = this.users();
    for (const path of this.edited) {
      for (const one of users.of(path).flatMap((user) => users.substitutionsOf(user))) {
        if (areRelated(one.path, path) && !this.texts.has(one.text)) this.texts.set(one.text, this.ownTextAt(one.path));
      }
    }
    if (isMove) this.readyForMove(this.before.target!);
  }

  /** To be called last before the edit. */
  noteEnvironment(): void {
    if (this.options.env) this.formerText = this.textFor([...this.edited, ...this.users().reachedFrom(this.edited)]);
  }

  /** The data that were at `path`, unless the environment had a part in them. */
  writable(path: Path): unknown {
    const { before, options } = this;
    const value = valueAt(before.data, path);
    const alone = (): unknown => read(this.formerText ?? this.textFor([path]), { ...options, env: undefined })[0];
    if (options.env && !equal(value, valueAt(alone(), path))) {
      const reason = `This edit would have to write out ${describePath(path)}, which comes from the environment`;
      throw new EmendError('UNSUPPORTED_VALUE', reason, { file: options.file, path });
    }
    return copy(value);
  }

  /** Nothing can refer into a list, and no value can move into what it is made of. */
  private readyForMove(to: Path): void {
    const { path, data } = this.before;
    const isDefined = (one: Substitution): boolean => valueAt(data, one.path) !== undefined;
    const wouldCycle = (one: Substitution): boolean =>
      !startsWith(one.path, path) && isDefined(one) && this.isMadeOf(one.path, to, new Set());
    this.rewrite([path], this.inlining(wouldCycle));
    if (isKeyPath(to)) return;
    for (const user of this.users().of(path)) {
      // A value that extends itself is dealt with when it has arrived.
      const isLost = (one: Substitution): boolean => !(startsWith(user, path) && startsWith(one.path, user));
      this.rewrite(
        [user],
        this.inlining((one) => startsWith(one.path, path) && isDefined(one) && isLost(one)),
      );
    }
  }

  /** In the text that `value` has brought to `path`, a value that extended itself still does. */
  rehome(value: unknown, path: Path): void {
    if (!(value instanceof Fragment)) {
      for (const [key, child] of entriesOf(value)) this.rehome(child, [...path, key]);
      return;
    }
    const from = namesOf(value.node.key);
    if (!isKeyPath(from) || !isKeyPath(path)) return;
    for (const user of this.users().note(path)) {
      const home = [...from, ...user.slice(path.length)];
      this.rewrite([startsWith(user, path) ? user : path], (one) =>
        startsWith(one.path, home) ? this.followed(one, from, path) : one.text,
      );
    }
  }

  /** After the edit: substitutions follow their value, or else become it. Returns the users that it reached, and data that hold their values. */
  mend(newUsers: string[][]): { reached: string[][]; now: unknown } {
    const { path, target } = this.before;
    const users = this.users();
    // An included file can pass anything on to anything.
    const reached = this.options.include ? users.of([]) : [...newUsers, ...users.reachedFrom(this.edited)];
    if (target && isKeyPath(path) && isKeyPath(target))
      this.rewrite(users.of(path), (one) => (startsWith(one.path, path) ? this.followed(one, path, target) : one.text));
    for (;;) {
      const now = reached.length || this.options.include ? this.readEdited(reached) : undefined;
      const isLost = (one: Substitution): boolean =>
        !one.optional && valueAt(now, one.path) === undefined && valueAt(this.before.data, one.path) !== undefined;
      const lost = reached.flatMap((user) => users.substitutionsOf(user)).filter(isLost);
      if (!lost.length) return { reached, now };
      // Some are lost only because they lead through another that is.
      const direct = lost.filter((one) => areRelated(one.path, path));
      const texts = new Set((direct.length ? direct : lost.slice(0, 1)).map(({ text }) => text));
      const inline = this.inlining((one) => texts.has(one.text));
      this.rewrite(
        reached,
        (one, isPart) =>
          (texts.has(one.text) && this.respelled(one, this.renamedThrough(one.path))) || inline(one, isPart),
      );
    }
  }

  private followed(one: Substitution, from: string[], to: string[]): string {
    return this.respelled(one, substitutionText([...to, ...one.path.slice(from.length)], one.optional));
  }

  private respelled<Text extends string | undefined>(one: Substitution, text: Text): Text {
    if (text && text !== one.text) this.report.respelledMarks.push(substitutionMark(one.text));
    return text;
  }

  private rewrite(paths: readonly Path[], rewrite: Rewrite): void {
    for (const path of paths) {
      this.changing(path, () => {
        const node = this.root.at(path);
        for (const { entry } of node?.keys ?? []) rewriteEntry(entry, rewrite);
        node?.reset();
      });
    }
  }

  /** A text from which the values at `paths` can be read. */
  private textFor(paths: readonly Path[]): string {
    return this.options.include ? printEntry(this.root.entry) : this.users().excerpt(paths);
  }

  private inlining(isChosen: (one: Substitution) => boolean): Rewrite {
    return (one, isPart) => {
      if (!isChosen(one)) return one.text;
      this.report.warnings.push({
        code: 'VALUE_WRITTEN_OUT',
        path: this.report.path,
        cause: 'lost target',
        marks: [substitutionMark(one.text)],
      });
      const value = this.texts.get(one.text) ?? inlineText(this.writable(one.path));
      // Joined to more digits, a number would be another number and not text.
      return isPart && !/["$[{]/.test(value) ? `"${value}"` : value;
    };
  }

  /** The text of a value that is whole on one line. */
  private ownTextAt(path: Path): string | undefined {
    const [key, ...others] = this.root.at(path)?.keys ?? [];
    if (!key || others.length || !isDirect(key) || isItem(key.name)) return undefined;
    const text = key.entry.props + valueText(key.entry);
    const needsEdited = substitutionsIn(text).some((one) => areRelated(one.path, this.before.path));
    const inherits = path.some((_, length) => this.root.at(path.slice(0, length))!.keys.some(isJoined));
    return text.includes('\n') || needsEdited || inherits ? undefined : text;
  }

  private isMadeOf(path: Path, part: Path, seen: Set<string>): boolean {
    if (startsWith(part, path)) return true;
    const texts = this.root.nearest(path)[0].keys.map(({ entry }) => entry.props + valueText(entry));
    return texts
      .flatMap(substitutionsIn)
      .some((one) => !seen.has(one.text) && this.isMadeOf(one.path, part, seen.add(one.text)));
  }

  /** With `d = ${b}`, renaming `b.x` also renames the `x` of `${d.x}`. */
  private renamedThrough(lost: string[]): string | undefined {
    const { path, target, data } = this.before;
    const name = target?.at(-1);
    if (typeof name !== 'string') return undefined;
    const candidates = lost.flatMap((key, level) => (key === path.at(-1) ? [lost.with(level, name)] : []));
    const now = this.readEdited(candidates);
    const renamed = candidates.find((other) => equal(valueAt(now, other), valueAt(data, lost)));
    return renamed && substitutionText(renamed);
  }

  /** A value that is joined to others cannot become one of another kind. */
  private readEdited(paths: readonly Path[]): unknown {
    const { path } = this.before;
    try {
      return read(this.textFor(paths), this.options)[0];
    } catch (cause) {
      if (!(cause instanceof EmendError) || cause.code !== 'PARSE_ERROR') throw cause;
      const reason = `A substitution could not use the new ${describePath(path)}: ${cause.reason}`;
      throw new EmendError('TYPE_MISMATCH', reason, { file: this.options.file, path, excerpt: cause.excerpt, cause });
    }
  }
}
