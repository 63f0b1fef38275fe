/** The comments and marks in an entry's text. */
import type { Mark } from '../basics/marks.js';
import type { Entry } from './nodes.js';
import type { PathNode } from './path-node.js';
import { bodyText, printEntry, valueText } from './print.js';

/** The comments among an entry's punctuation. */
export function strayComments({ keys, separator, comma, parent: { file } }: Entry): string[] {
  // A YAML key can be a collection, with lines and comments of its own.
  const key = keys[0]!.lead + keys[0]!.text;
  return [...(key.includes('\n') ? file.commentsIn(key) : []), ...file.commentsBetween(`${separator}\n${comma}`)];
}

/** The comments within an entry's value. */
export function innerComments(entry: Entry): string[] {
  const { file } = entry.parent;
  if (entry.kind === 'scalar' && file.grammar.commentsInScalar) return file.grammar.commentsInScalar(entry.value);
  const isText = entry.kind === 'scalar' && file.grammar.indentNests;
  const text = isText ? '' : entry.layout === 'inline' ? valueText(entry) : bodyText(entry);
  return [...file.commentsBetween(entry.props.replace(/[!&]\S*/g, '')), ...file.commentsIn(text)];
}

/** Every comment from an entry's key on. */
export function commentsFromKey(entry: Entry): string[] {
  const { file } = entry.parent;
  const [inner, beside] = [innerComments(entry), file.commentsBetween(entry.after)];
  const rest = entry.layout === 'inline' ? [...inner, ...beside] : [...beside, ...inner];
  return [...strayComments(entry), ...rest, ...file.commentsBetween(entry.below)];
}

/** The tags, anchors, aliases, substitutions and includes of an entry and of all inside it. */
export function marksOf(entry: Entry): Mark[] {
  return entry.parent.file.grammar.findMarks?.(printEntry({ ...entry, comma: '', below: '' })) ?? [];
}

export const marksAt = (node: PathNode | undefined): Mark[] =>
  node?.entry.parent.file.grammar.findMarks ? node.keys.flatMap(({ entry }) => marksOf(entry)) : [];
