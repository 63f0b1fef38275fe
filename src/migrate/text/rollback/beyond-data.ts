/** What a file says that its data do not show: marks, such as tags and substitutions, and overridden definitions. */
import { markKey } from '../../../document/basics/marks.js';
import type { Path } from '../../../document/basics/types.js';
import { without } from '../../../document/basics/values.js';
import type { Editor } from '../../../document/editor/editor.js';
import { innerComments, marksAt } from '../../../document/tree/contents.js';
import { type Entry, isDirect } from '../../../document/tree/nodes.js';
import type { PathNode } from '../../../document/tree/path-node.js';
import { bodyText, valueText } from '../../../document/tree/print.js';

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

/** All of both kinds within an entry. */
export const beyondData = (editor: Editor, path: Path): string[] => [
  ...editor.marksAt(path).map(markKey),
  ...overriddenIn(editor.nodeAt(path)),
];

/** Each of `wanted` within a node, with the keys that lead to it. */
export function whereabouts(node: PathNode, wanted: ReadonlySet<string>, keys = ''): string[] {
  const within = (one: PathNode): string[] =>
    [...marksAt(one).map(markKey), ...overriddenIn(one)].filter((text) => wanted.has(text));
  const found = wanted.size ? within(node) : [];
  if (!found.length) return [];
  const members = [...node.members];
  return [
    ...without(found, members.flatMap(within)).map((text) => `${keys} ${text}`),
    ...members.flatMap((one) => whereabouts(one, wanted, `${keys}.${typeof one.name === 'string' ? one.name : ''}`)),
  ];
}
