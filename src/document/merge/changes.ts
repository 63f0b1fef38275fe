/** The one test of what an owner has changed. It looks past the data: at marks, overridden definitions and the spelling of numbers. */
import { markKey } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { entriesOf, equal, without } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import { differences } from '../editor/verify.js';
import { innerComments, marksAt } from '../tree/contents.js';
import { type Entry, isDirect } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { bodyText, valueText } from '../tree/print.js';

export const wordsIn = (text: string): string[] => text.match(/[\p{L}\p{N}_]+/gu) ?? [];

const valueWords = (entry: Entry): string[] =>
  without(wordsIn(`${valueText(entry)} ${bodyText(entry)}`), innerComments(entry).flatMap(wordsIn));

/** The words of a node's own definitions that a later one overrides. */
function ownOverridden(node: PathNode): string[] {
  if (node.keys.length < 2) return [];
  const live = new Set(node.kind === 'scalar' ? [node.key] : [...node.liveKeys, node.key]);
  return node.keys
    .filter((key) => !live.has(key) && !isSubstitution(key.entry))
    .flatMap((key) => [...(isDirect(key) ? [] : wordsIn(key.entry.keys.at(-1)!.text)), ...valueWords(key.entry)]);
}

/** A definition that is only a substitution is accounted for as a mark. */
const isSubstitution = ({ value }: Entry): boolean => /^\$\{[^}]*\}$/.test(value);

export const overriddenIn = (node: PathNode | undefined): string[] =>
  node ? [...ownOverridden(node), ...[...node.members].flatMap(overriddenIn)] : [];

/** The marks and the overridden words within an entry. */
export const beyondData = (editor: Editor, path: Path): string[] => [
  ...editor.marksAt(path).map(markKey),
  ...overriddenIn(editor.nodeAt(path)),
];

/** Whether an equal number is spelled otherwise. To its program, `3.10` may not be `3.1`. */
export function isRetyped(mine: Editor, path: Path, base: Editor, basePath: Path): boolean {
  const value = mine.valueAt(path);
  if (typeof value !== 'number')
    return entriesOf(value).some(([key]) => isRetyped(mine, [...path, key], base, [...basePath, key]));
  if (value !== base.valueAt(basePath)) return false;
  const [own, old] = [mine.spellingAt(path), base.spellingAt(basePath)];
  return !!own && !!old && own !== old;
}

/** Whether the owner has written something into an entry that its data do not show. */
export const ownerChangedSyntax = (mine: Editor, path: Path, base: Editor, basePath: Path): boolean =>
  without(beyondData(mine, path), beyondData(base, basePath)).length > 0 || isRetyped(mine, path, base, basePath);

/** Whether the entry at `path` is no longer the one that `base` has. Its comments and layout do not count. */
export const ownerChanged = (mine: Editor, path: Path, base: Editor, basePath: Path): boolean =>
  !equal(mine.valueAt(path), base.valueAt(basePath)) || ownerChangedSyntax(mine, path, base, basePath);

/** Where within a node the marks and overridden words `wanted` are, as in `.db.password !secret`. */
export function keysLeadingTo(node: PathNode, wanted: ReadonlySet<string>, keys = ''): string[] {
  const within = (one: PathNode): string[] =>
    [...marksAt(one).map(markKey), ...overriddenIn(one)].filter((text) => wanted.has(text));
  const found = wanted.size ? within(node) : [];
  if (!found.length) return [];
  const members = [...node.members];
  return [
    ...without(found, members.flatMap(within)).map((text) => `${keys} ${text}`),
    ...members.flatMap((one) => keysLeadingTo(one, wanted, `${keys}.${typeof one.name === 'string' ? one.name : ''}`)),
  ];
}

/** Whether a merged document has `data`. An alias may differ from the copy that an edit by path makes: it follows its anchor. */
export function hasSameOwnData({ data: own, file, root }: Editor, data: unknown): boolean {
  return [...differences(own, data)].every(
    (path) => path.length > 0 && file.syntax.links?.isReference(root.nearest(path)[0]),
  );
}
