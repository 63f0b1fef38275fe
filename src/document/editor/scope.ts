/** The part of a document that paths start at: all of it, or the entry that a view follows. */
import { limitExceeded, limitsOf } from '../basics/limits.js';
import type { Path, PathLike } from '../basics/types.js';
import { copy, equal, valueAt } from '../basics/values.js';
import { type Match, asksForItem, innermostFirst, matches, splitAtDots } from '../paths/expand.js';
import type { Bookmark } from '../paths/move-log.js';
import { ANY_DEPTH, type Pattern, parsePath } from '../paths/path.js';
import { problemOf } from '../paths/warnings.js';
import type { PathNode } from '../tree/path-node.js';
import { DottedKeys } from './dotted-keys.js';
import type { Editor } from './editor.js';

const DOTTED_KEY = /^[ \t{,-]*["']?[\w$-]+\.[^\s:]*["']?\s*:|[{,]\s*"[\w$-]+\.[^"]*"\s*:/m;
/** A key or a section with a dot, in a file of lines. */
const DOTTED_LINE = /^[ \t]*[^\s#;=.][^\n=.]*\./m;

export class Scope {
  private latest: Bookmark;
  private rewinds: number;
  private readonly node: PathNode | undefined;
  private readonly start: Bookmark;
  /** The view's data when it was selected, in a file whose values can be shared. */
  private readonly selected: unknown;

  constructor(
    readonly editor: Editor,
    path: Path = [],
  ) {
    this.latest = this.start = { document: editor.index, path, edits: editor.file.edits.length };
    this.rewinds = editor.file.moveLog.rewinds;
    this.node = path.some((key) => typeof key === 'number') ? editor.nodeAt(path) : undefined;
    this.selected = path.length && editor.file.syntax.links ? copy(editor.valueAt(path)) : undefined;
  }

  /**
   * Whether a value that the view has by reference has had `change` made to it since the view was selected. A loop over views
   * meets a shared value once for each of its users.
   */
  hasBeenReached(path: Path, change: (old: unknown) => unknown): boolean {
    const { editor, selected } = this;
    if (selected === undefined) return false;
    const [old, now] = [valueAt(selected, path.slice(this.path!.length)), editor.valueAt(path)];
    const [node, rest] = editor.root.nearest(path);
    const isReferenced = rest.length > 0 || editor.file.syntax.links!.isReference(node);
    return isReferenced && old !== undefined && !equal(old, now) && equal(change(copy(old)), now);
  }

  /** Missing once the entry is gone. */
  get path(): Path | undefined {
    if (!this.start.path!.length) return [];
    const { moveLog } = this.editor.file;
    const from = moveLog.rewinds === this.rewinds ? this.latest : this.start;
    // While entries only come and go, an item is still its node. The log would step through each of them.
    const isStill =
      this.node?.keys.length && moveLog.lastMove < from.edits && this.editor.root.at(this.node.names) === this.node;
    const { path } = (this.latest = isStill
      ? { ...from, path: this.node.path, edits: this.editor.file.edits.length }
      : moveLog.follow(from));
    this.rewinds = moveLog.rewinds;
    return path && this.editor.has(path) ? path : undefined;
  }

  /** What a path stands for, whether it exists or not, in the file's order. */
  matches(path: PathLike): Match[] {
    const { editor, path: base } = this;
    const pattern = this.parse(path);
    return base ? matches(editor.valueAt(base), pattern, editor, base) : [];
  }

  parse(path: PathLike): Pattern {
    const { options } = this.editor.file;
    const pattern = parsePath(path);
    if (pattern.length > limitsOf(options).maxDepth) throw limitExceeded('maxDepth', options);
    return pattern;
  }

  existing(path: PathLike): Path[] {
    return this.matches(path)
      .map((match) => match.path)
      .filter((at) => this.editor.has(at));
  }

  /** The same for an edit, which has to reach an inner entry before its holder changes. */
  targets(path: PathLike, need?: 'value' | 'entry'): Match[] {
    const { editor } = this;
    const found = this.matches(path);
    this.warnOfMissedItems(this.parse(path), !need);
    for (const match of found) this.warnOfDottedKey(match.path);
    const isThere = ({ path: at }: Match): boolean => !need || (need === 'value' ? editor.has(at) : editor.defines(at));
    return innermostFirst(found.filter(isThere));
  }

  /** An edit that would make up the item which it misses is refused. */
  private warnOfMissedItems(given: Pattern, createsPaths: boolean): void {
    const { editor, path: base } = this;
    const { impliedKeys } = editor.file.syntax.file.grammar;
    if (!base || !impliedKeys?.missedItems) return;
    const pattern = editor.dottedKeys ? splitAtDots(given) : given;
    // A caller's function is not to be called again.
    const end = pattern.findIndex((segment) => typeof segment === 'function');
    pattern.slice(0, end < 0 ? undefined : end).forEach((segment, at) => {
      const next = pattern[at + 1];
      if (segment === ANY_DEPTH || (typeof next === 'string' && !editor.dottedKeys)) return;
      for (const { path } of matches(editor.valueAt(base), pattern.slice(0, at + 1), editor, base)) {
        const warning = impliedKeys.missedItems!(editor, path, asksForItem(next, editor.valueAt(path)));
        if (warning && createsPaths && typeof next === 'number')
          throw editor.error('TYPE_MISMATCH', problemOf(warning).message, path);
        if (warning) editor.warn(warning);
      }
    });
  }

  warnOfDottedKey(path: Path): void {
    const { editor } = this;
    const { file } = editor.file.syntax;
    const { merges, valuesAreText, dottedKeys } = file.grammar;
    // Looking at every key is worth it only in a file that has some with dots.
    const hasDots = (): boolean => file.once(Scope, () => (valuesAreText ? DOTTED_LINE : DOTTED_KEY).test(file.text));
    if (path.length < 2 || (valuesAreText ? dottedKeys : merges) || editor.has(path) || !hasDots()) return;
    const spelled = file.once(DottedKeys, () => new DottedKeys()).spellingOf(path, editor);
    if (spelled) editor.warn({ code: 'DOTTED_KEY', path, spelled, canNest: !valuesAreText });
  }
}
