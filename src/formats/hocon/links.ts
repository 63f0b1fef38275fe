/** What edits do to substitutions, and substitutions to edits. */
import { dataOf } from '../../document/accept.js';
import { Carried } from '../../document/edits/carried.js';
import type { Edit } from '../../document/edits/edit.js';
import { addChild } from '../../document/edits/write.js';
import { EmendError } from '../../document/errors.js';
import { describePath, startsWith } from '../../document/path.js';
import type { Links, Report } from '../../document/syntax.js';
import { isDirect, isItem, newItem } from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { printEntry, valueText } from '../../document/tree/print.js';
import type { Path } from '../../document/types.js';
import { copy, entriesOf, equal, isList, isRaw, kindOf, valueAt } from '../../document/values.js';
import { Inherited, isSpelledOut } from './inherited.js';
import type { HoconOptions } from './options.js';
import { read } from './read.js';
import { inlineText, substitutionText } from './spell.js';
import { type Rewrite, type Substitution, rewriteEntry, substitutionsIn } from './substitutions.js';
import { Unresolved } from './unresolved.js';

const isKeyPath = (path: Path): path is string[] => path.every((key) => typeof key === 'string');
const areRelated = (a: Path, b: Path): boolean => startsWith(a, b) || startsWith(b, a);

/** Whether a new value brings source text, which may mean something else here than it did alone. */
const holdsText = (value: unknown): boolean =>
  isRaw(value) ||
  value instanceof Carried ||
  value instanceof Unresolved ||
  entriesOf(value).some(([, child]) => holdsText(child));

export class HoconLinks implements Links {
  /** The data before the latest edit. */
  data: unknown;

  constructor(
    readonly options: HoconOptions,
    /** Whether the file has any substitution. */
    public substitutes: boolean,
  ) {}

  around(edit: Edit, root: Place, data: unknown, report: Report, perform: () => void): boolean {
    this.data = data;
    return new LinkedEdit(edit, root, data, report, this).make(perform);
  }

  borrows(place: Place): boolean {
    const hasSubstitution = place.keys.some(({ entry }) =>
      (entry.props + (entry.kind === 'scalar' ? entry.value : '')).includes('${'),
    );
    // An optional item that comes or goes changes the length of its list.
    const hasOptionalItem = place.kind === 'list' && place.keys.some(({ entry }) => valueText(entry).includes('${?'));
    return hasSubstitution || hasOptionalItem || (place.parent ? this.borrows(place.parent) : !!this.options.include);
  }
}

class LinkedEdit {
  private readonly options: HoconOptions;
  /** The text before the edit, if it has substitutions. */
  private readonly source: string;
  /** Where the entry goes, if it is renamed or moved. */
  private readonly target: Path | undefined;

  constructor(
    private readonly edit: Edit,
    private readonly root: Place,
    private readonly data: unknown,
    private readonly report: Report,
    private readonly links: HoconLinks,
  ) {
    this.options = links.options;
    this.source = links.substitutes ? printEntry(root.entry) : '';
    this.target = edit.op === 'move' ? edit.to : edit.op === 'rename' ? edit.path.with(-1, edit.key) : undefined;
  }

  make(perform: () => void): boolean {
    const { edit, root, target } = this;
    const { op, path } = edit;
    const isWrite = op === 'add' || op === 'set';
    const inherited = new Inherited(root, this.data, (at) => this.writable(at), this.report);
    if (this.appendsToUnspelled(inherited)) return true;
    inherited.own(path, isWrite);
    if (!isWrite && !root.at(path)) throw this.inIncludedFile();
    if (op === 'comment') return (perform(), false);

    const related = substitutionsIn(this.source && printEntry(root.entry)).filter(
      (one) => areRelated(one.path, path) || (target && areRelated(one.path, target)),
    );
    if (op === 'move') this.avoidCycles(edit.to);
    if (op === 'move' && !isKeyPath(edit.to) && related.length)
      this.inlineAll((one) => startsWith(one.path, path) && valueAt(this.data, one.path) !== undefined);
    if (op === 'move' && !startsWith(edit.to, path)) inherited.own(edit.to, true);
    const texts = new Map(related.map((one) => [one.text, this.ownTextAt(one.path)]));
    perform();
    if (!this.links.substitutes && !this.options.include) return false;
    if (target && isKeyPath(path) && isKeyPath(target)) {
      const follow = (one: Substitution): string =>
        startsWith(one.path, path)
          ? substitutionText([...target, ...one.path.slice(path.length)], one.optional)
          : one.text;
      if (related.length) rewriteEntry(root, root.entry, follow);
    }
    const reachesOthers = related.length > 0 || !!this.options.include;
    if (reachesOthers) this.settle(texts);
    return reachesOthers || ('value' in edit && holdsText(edit.value));
  }

  /** `list += item` adds to a list whatever that is made of. The reference implementation has no `+=` inside lists. */
  private appendsToUnspelled(inherited: Inherited): boolean {
    const { edit, root } = this;
    const listPath = edit.path.slice(0, -1);
    const list = valueAt(this.data, listPath);
    if (
      edit.op !== 'add' ||
      !isList(list) ||
      edit.path.at(-1) !== list.length ||
      !isKeyPath(listPath) ||
      !listPath.length
    )
      return false;
    inherited.own(listPath, false);
    const [parent, names] = root.nearest(listPath.slice(0, -1));
    const place = root.at(listPath);
    if (place && isSpelledOut(place, list)) return false;
    addChild(parent, [...names, listPath.at(-1)!, newItem()], edit.value, { after: place }, this.report);
    return true;
  }

  private inIncludedFile(): EmendError {
    const { path } = this.edit;
    return new EmendError('UNSUPPORTED_VALUE', `${describePath(path)} is set in an included file; edit that one`, {
      file: this.options.file,
      path,
    });
  }

  /** The data at `path`, unless the environment had a part in them. */
  private writable(path: Path): unknown {
    const value = valueAt(this.data, path);
    const withoutEnv =
      this.options.env && this.source
        ? valueAt(read(this.source, { ...this.options, env: undefined })[0], path)
        : value;
    if (equal(value, withoutEnv)) return copy(value);
    const reason = `This edit would have to write out ${describePath(path)}, which comes from the environment`;
    throw new EmendError('UNSUPPORTED_VALUE', reason, { file: this.options.file, path });
  }

  /** The text of a value that has one definition, with no comment in it. */
  private ownTextAt(path: Path): string | undefined {
    const [key, ...others] = this.root.at(path)?.keys ?? [];
    if (!key || others.length || !isDirect(key) || isItem(key.name)) return undefined;
    const text = key.entry.props + valueText(key.entry);
    const isSelfContained =
      !text.includes('\n') && !substitutionsIn(text).some((one) => areRelated(one.path, this.edit.path));
    return isSelfContained && !this.borrowsFromAbove(path) ? text : undefined;
  }

  private borrowsFromAbove(path: Path): boolean {
    return path.some((_, length) => this.root.at(path.slice(0, length))!.keys.some(({ entry }) => entry.props));
  }

  /** A value cannot move into what it is made of. */
  private avoidCycles(to: Path): void {
    const needsTarget = (path: Path, seen: Set<string>): boolean => {
      if (startsWith(to, path)) return true;
      const texts = this.root.nearest(path)[0].keys.map(({ entry }) => entry.props + valueText(entry));
      return texts
        .flatMap(substitutionsIn)
        .some((one) => !seen.has(one.text) && needsTarget(one.path, seen.add(one.text)));
    };
    const inline: Rewrite = (one, isJoined) => {
      const isInner = startsWith(one.path, this.edit.path) || valueAt(this.data, one.path) === undefined;
      return !isInner && needsTarget(one.path, new Set()) ? this.inlined(one, isJoined, undefined) : one.text;
    };
    for (const { entry } of this.root.at(this.edit.path)!.keys) rewriteEntry(this.root, entry, inline);
  }

  private inlineAll(
    isChosen: (one: Substitution) => boolean,
    textOf = (one: Substitution) => this.ownTextAt(one.path),
  ): void {
    rewriteEntry(this.root, this.root.entry, (one, isJoined) =>
      isChosen(one) ? this.inlined(one, isJoined, textOf(one)) : one.text,
    );
  }

  private inlined({ text, path }: Substitution, isJoined: boolean, ownText: string | undefined): string {
    this.report.warnings.push(`${text} was replaced by its value, which it could no longer refer to`);
    const value = ownText ?? inlineText(this.writable(path));
    // Joined to more digits, a number would be another number and not text.
    return isJoined && !/["$[{]/.test(value) ? `"${value}"` : value;
  }

  /** With `d = ${b}`, renaming `b.x` also renames the `x` of `${d.x}`. */
  private followedThrough({ text, path }: Substitution, now: unknown): [string, string][] {
    const { edit } = this;
    if (edit.op !== 'rename') return [];
    const candidates = path.flatMap((key, level) => (key === edit.path.at(-1) ? [path.with(level, edit.key)] : []));
    const renamed = candidates.find((other) => equal(valueAt(now, other), valueAt(this.data, path)));
    return renamed ? [[text, substitutionText(renamed)]] : [];
  }

  /** A value that is joined to others cannot become one of another kind. */
  private readEdited(): unknown {
    const { path } = this.edit;
    try {
      return read(printEntry(this.root.entry), this.options)[0];
    } catch (cause) {
      if (!(cause instanceof EmendError) || cause.code !== 'PARSE_ERROR') throw cause;
      const reason = `A substitution could not use the new ${describePath(path)}: ${cause.reason}`;
      throw new EmendError('TYPE_MISMATCH', reason, { file: this.options.file, path, excerpt: cause.excerpt, cause });
    }
  }

  /** Makes the edit hold against included files, and leaves no substitution without its value. */
  private settle(texts: ReadonlyMap<string, string | undefined>): void {
    const { edit, root, options } = this;
    const now = this.readEdited();
    const isLost = ({ path, optional }: Substitution): boolean =>
      !optional && valueAt(now, path) === undefined && valueAt(this.data, path) !== undefined;
    const lost = substitutionsIn(printEntry(root.entry)).filter(isLost);
    const followed = new Map(lost.flatMap((one) => this.followedThrough(one, now)));
    if (followed.size) {
      rewriteEntry(root, root.entry, ({ text }) => followed.get(text) ?? text);
      return this.settle(texts);
    }
    // Some are lost only because they lead through another that is.
    const direct = lost.filter((one) => areRelated(one.path, edit.path));
    if (lost.length) {
      const chosen = new Set((direct.length ? direct : lost).map(({ text }) => text));
      this.inlineAll(
        ({ text }) => chosen.has(text),
        ({ text }) => texts.get(text),
      );
      return this.settle(texts);
    }

    if (!options.include || !isKeyPath(edit.path)) return;
    if (edit.op === 'set' && kindOf(edit.value) === 'scalar' && !isRaw(edit.value)) {
      const isOverridden = !equal(valueAt(now, edit.path), dataOf(edit.value, root.entry.parent.syntax));
      if (isOverridden) addChild(root, edit.path, edit.value, {}, this.report);
    } else if (
      !('value' in edit) &&
      !(this.target && areRelated(edit.path, this.target)) &&
      valueAt(now, edit.path) !== undefined
    ) {
      throw this.inIncludedFile();
    }
  }
}
