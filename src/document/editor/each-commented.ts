/** One edit for each match of a pattern among the commented-out entries. */
import { EmendError } from '../basics/errors.js';
import type { Path } from '../basics/types.js';
import { copy, groupBy, isList, kindOf, valueAt } from '../basics/values.js';
import { type CommentedEntry, commentedAt, gapsAt, holderOf } from '../blocks/commented-entries.js';
import { type Snippet, snippetsAmong } from '../blocks/snippets.js';
import { type Match, PLAIN_DATA, innermostFirst, matches } from '../paths/expand.js';
import { type Pattern, startsWith } from '../paths/path.js';
import type { Editor } from './editor.js';
import { setData } from './model.js';
import { reachesCommented } from './narrowed-scope.js';
import type { Scope } from './scope.js';
import { Scratch } from './scratch.js';

/** A match within a commented-out entry. */
export interface CommentedMatch extends Match {
  scratch: Scratch;
  /** Its path in the scratch document, and the one that it would have in the file. */
  at: Path;
}

/** The commented-out entries within the live one at `path`, in the gaps that have `word` in them. */
export const scratchesAt = (
  editor: Editor,
  path: Path,
  word?: string,
  isWanted?: (snippet: Snippet) => boolean,
): Scratch[] =>
  snippetsAmong(gapsAt(editor.root, path, word), editor.root)
    .filter((snippet) => (isWanted?.(snippet) ?? true) && startsWith(snippet.holder.path, path))
    .flatMap((snippet) => Scratch.of(snippet, editor.file) ?? []);

/**
 * The pattern is matched against the data with the commented-out entries put in, so that filters see the live ones
 * around them. Entries that share a key take turns.
 */
export function commentedMatchesOf(scope: Scope, pattern: Pattern, scratches: readonly Scratch[]): CommentedMatch[] {
  const [{ editor }, base] = [scope, scope.path!];
  const turns: Scratch[][] = [];
  for (const group of groupBy(scratches, slotOf).values())
    group.forEach((scratch, turn) => (turns[turn] ??= []).push(scratch));

  return turns.flatMap((turn) => {
    const data = [copy(editor.data)];
    const byPath = new Map<string, Scratch>();
    for (const scratch of turn) {
      const [holder, [key, value]] = [scratch.snippet.holder.path, scratch.entry];
      const siblings = valueAt(data[0], holder);
      if (
        siblings === undefined ||
        (kindOf(siblings) !== kindOf(scratch.editor.valueAt(scratch.base)) && !editor.isVacant(holder))
      )
        continue;
      const path = [...holder, typeof key === 'string' ? key : isList(siblings) ? siblings.length : 0];
      setData(data, [0, ...path], value);
      byPath.set(JSON.stringify(path), scratch);
    }
    const found = matches(valueAt(data[0], base), pattern, { ...PLAIN_DATA, dottedKeys: editor.dottedKeys }, base);
    return innermostFirst(found).flatMap(({ path, captures }) => {
      const length = path.findIndex((_, level) => byPath.has(JSON.stringify(path.slice(0, level + 1)))) + 1;
      const scratch = byPath.get(JSON.stringify(path.slice(0, length)));
      const at = scratch && [...scratch.base, scratch.entry[0], ...path.slice(length)];
      return at && scratch.editor.has(at) && reachesCommented(scope, path, () => scratch.editor.snapshot(at))
        ? { scratch, at, path, captures }
        : [];
    });
  });
}

/** Equal for the entries that cannot be in the data at once. A commented-out header hides the live tables that share its first key. */
function slotOf(scratch: Scratch): unknown {
  const [key] = scratch.entry;
  return typeof key === 'number' ? scratch : JSON.stringify([...scratch.snippet.holder.path, key]);
}

const holdsItem = ({ gap, start, end }: Snippet): boolean =>
  gap.blocks.slice(start, end).some(({ setting }) => setting && !setting.keys.length && !setting.closes);

/** Writes edited scratch documents back as comments. */
export function writeBack(editor: Editor, scratches: Iterable<Scratch>): void {
  const edited = [...scratches].filter((scratch) => scratch.editor.file.edits.length);
  const groups = [...groupBy(edited, ({ snippet }) => snippet.holder)].map(([{ path }, group]) => ({
    path,
    all: group.map((one) => one.replacement),
  }));
  for (const { path, all } of groups) {
    const replacements = all.filter((one) => one !== undefined);
    if (replacements.length) editor.apply({ op: 'editCommented', path, replacements });
    if (replacements.length < all.length) editor.warn({ code: 'COMMENTED_NOT_CHANGED', path });
  }
}

/** A commented-out entry is often only an example, so one that the edit fails on stays as it is, with a warning. */
export function tryOnCommented(
  editor: Editor,
  { scratch, path }: Pick<CommentedMatch, 'scratch' | 'path'>,
  edit: () => number,
): number {
  try {
    return scratch.editor.file.atomically(edit);
  } catch (error) {
    if (error instanceof EmendError && ['LIMIT_EXCEEDED', 'ABORTED', 'BAD_USAGE'].includes(error.code)) throw error;
    editor.warn({ code: 'COMMENTED_NOT_CHANGED', path });
    return 0;
  }
}

/** Returns how many entries `edit` changed. With `onlyItems`, only the entries that are or hold list items are read. */
export function eachCommented(
  scope: Scope,
  pattern: Pattern,
  edit: (editor: Editor, at: Path, match: Match) => number,
  onlyItems = false,
): number {
  const [{ editor }, base, last] = [scope, scope.path!, pattern.at(-1)];
  const scratches = scratchesAt(editor, base, typeof last === 'string' ? last : '', onlyItems ? holdsItem : undefined);
  const found = scratches.length ? commentedMatchesOf(scope, pattern, scratches) : [];
  const count = found.reduce(
    (sum, match) => sum + tryOnCommented(editor, match, () => edit(match.scratch.editor, match.at, match)),
    0,
  );
  writeBack(editor, new Set(found.map(({ scratch }) => scratch)));
  return count;
}

/** Only those that spell one path. */
export function scratchesNear(editor: Editor, path: Path): Scratch[] {
  if (typeof path.at(-1) === 'number') return scratchesAt(editor, path.slice(0, -1));
  return commentedAt(editor.root, path).flatMap((entry) => {
    const { gap, setting, index: start, end } = outermost(entry);
    return (
      Scratch.of({ gap, setting, start, end, holder: editor.root.nodeOf(holderOf({ gap, setting })!) }, editor.file) ??
      []
    );
  });
}

const outermost = (entry: CommentedEntry): CommentedEntry => (entry.parent ? outermost(entry.parent) : entry);

/** The value that a commented-out setting would have, if its lines parse. */
export function commentedValue(editor: Editor, path: Path): unknown {
  const [scratch] = scratchesNear(editor, path);
  return scratch?.editor.snapshot([...scratch.base, ...path.slice(scratch.snippet.holder.path.length)]);
}
