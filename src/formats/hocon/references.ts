/** Keeps a file's substitutions pointing at their values while one edit is made. */
import { EmendError } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { copy, equal, valueAt } from '../../document/basics/values.js';
import type { Report } from '../../document/edits/report.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { printEntry, valueText } from '../../document/tree/print.js';
import { isItem } from '../../document/tree/spans.js';
import type { HoconOptions } from './options.js';
import { read } from './read.js';
import { inlineText, substitutionText } from './spell.js';
import { type Rewrite, type Substitution, rewriteEntry, substitutionsIn } from './substitutions.js';

export const isKeyPath = (path: Path): path is string[] => path.every((key) => typeof key === 'string');
export const areRelated = (a: Path, b: Path): boolean => startsWith(a, b) || startsWith(b, a);

export interface Before {
  /** The entry that is edited, and where it goes if it is renamed or moved. */
  path: Path;
  target: Path | undefined;
  data: unknown;
  /** The file's text, if it has substitutions. */
  text: string;
}

export class References {
  /** By substitution, the text of the value that it meant. */
  private readonly texts = new Map<string, string | undefined>();

  constructor(
    private readonly root: Place,
    private readonly before: Before,
    private readonly options: HoconOptions,
    private readonly report: Report,
  ) {}

  /** Notes the values that the edit may take from substitutions. Returns whether there are any. */
  remember(): boolean {
    const { path, target, text } = this.before;
    for (const one of text ? this.all() : []) {
      if (areRelated(one.path, path) || (target && areRelated(one.path, target)))
        this.texts.set(one.text, this.ownTextAt(one.path));
    }
    return this.texts.size > 0;
  }

  /** The data that were at `path`, unless the environment had a part in them. */
  writable(path: Path): unknown {
    const { before, options } = this;
    const value = valueAt(before.data, path);
    if (
      options.env &&
      before.text &&
      !equal(value, valueAt(read(before.text, { ...options, env: undefined })[0], path))
    ) {
      const reason = `This edit would have to write out ${describePath(path)}, which comes from the environment`;
      throw new EmendError('UNSUPPORTED_VALUE', reason, { file: options.file, path });
    }
    return copy(value);
  }

  /** Before a move: nothing can refer into a list, and no value can move into what it is made of. */
  readyForMove(to: Path): void {
    const { path, data } = this.before;
    const isDefined = (one: Substitution): boolean => valueAt(data, one.path) !== undefined;
    const wouldCycle = (one: Substitution): boolean =>
      !startsWith(one.path, path) && isDefined(one) && this.isMadeOf(one.path, to, new Set());
    for (const { entry } of this.root.at(path)!.keys) rewriteEntry(this.root, entry, this.inlining(wouldCycle));
    if (!isKeyPath(to)) this.rewriteAll(this.inlining((one) => startsWith(one.path, path) && isDefined(one)));
  }

  /** After the edit: substitutions follow their value, or else become it. Returns the file's data. */
  mend(): unknown {
    const { path, target } = this.before;
    if (target && isKeyPath(path) && isKeyPath(target)) {
      const moved = (one: Substitution): string =>
        substitutionText([...target, ...one.path.slice(path.length)], one.optional);
      this.rewriteAll((one) => (startsWith(one.path, path) ? this.respelled(one, moved(one)) : one.text));
    }
    for (;;) {
      const now = this.readEdited();
      const lost = this.all().filter(
        (one) =>
          !one.optional && valueAt(now, one.path) === undefined && valueAt(this.before.data, one.path) !== undefined,
      );
      if (!lost.length) return now;
      // Some are lost only because they lead through another that is.
      const { text } = lost.find((one) => areRelated(one.path, path)) ?? lost[0]!;
      const inline = this.inlining((one) => one.text === text);
      this.rewriteAll(
        (one, isJoined) =>
          (one.text === text && this.respelled(one, this.renamedThrough(one.path, now))) || inline(one, isJoined),
      );
    }
  }

  private respelled<Text extends string | undefined>(one: Substitution, text: Text): Text {
    if (text && text !== one.text) this.report.respelledMarks.push(`substitution ${one.text}`);
    this.report.isWide = true;
    return text;
  }

  private all(): Substitution[] {
    return substitutionsIn(printEntry(this.root.entry));
  }

  private rewriteAll(rewrite: Rewrite): void {
    rewriteEntry(this.root, this.root.entry, rewrite);
  }

  private inlining(isChosen: (one: Substitution) => boolean): Rewrite {
    return (one, isJoined) => {
      if (!isChosen(one)) return one.text;
      this.report.isWide = true;
      this.report.warnings.push(`${one.text} was replaced by its value, which it could no longer refer to`);
      const value = this.texts.get(one.text) ?? inlineText(this.writable(one.path));
      // Joined to more digits, a number would be another number and not text.
      return isJoined && !/["$[{]/.test(value) ? `"${value}"` : value;
    };
  }

  /** The text of a value that is whole on one line. */
  private ownTextAt(path: Path): string | undefined {
    const [key, ...others] = this.root.at(path)?.keys ?? [];
    if (!key || others.length || !isDirect(key) || isItem(key.name)) return undefined;
    const text = key.entry.props + valueText(key.entry);
    const needsEdited = substitutionsIn(text).some((one) => areRelated(one.path, this.before.path));
    const inherits = path.some((_, length) =>
      this.root.at(path.slice(0, length))!.keys.some(({ entry }) => entry.props),
    );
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
  private renamedThrough(lost: string[], now: unknown): string | undefined {
    const { path, target, data } = this.before;
    const name = target?.at(-1);
    if (typeof name !== 'string') return undefined;
    const candidates = lost.flatMap((key, level) => (key === path.at(-1) ? [lost.with(level, name)] : []));
    const renamed = candidates.find((other) => equal(valueAt(now, other), valueAt(data, lost)));
    return renamed && substitutionText(renamed);
  }

  /** A value that is joined to others cannot become one of another kind. */
  private readEdited(): unknown {
    const { path } = this.before;
    try {
      return read(printEntry(this.root.entry), this.options)[0];
    } catch (cause) {
      if (!(cause instanceof EmendError) || cause.code !== 'PARSE_ERROR') throw cause;
      const reason = `A substitution could not use the new ${describePath(path)}: ${cause.reason}`;
      throw new EmendError('TYPE_MISMATCH', reason, { file: this.options.file, path, excerpt: cause.excerpt, cause });
    }
  }
}
