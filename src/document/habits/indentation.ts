/** How deep a new entry is indented. */
import { leadingSpace } from '../tree/lines.js';
import { type Entry, indentOf, isListItem, startsLine } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import { isSpread } from './brackets.js';
import { neighbours } from './likes.js';
import { Tally } from './tally.js';
import { copied, vote } from './vote.js';
import { usual, voteInFile } from './whole-file.js';

const IN_BRACKETS = /^([ \t]*)(?=\S)[^\n]*[[{][ \t]*\r?\n(?=\s*?^\1([ \t]+)\S)/gm;
const UNDER_KEYS = /^( *)[^\s-][^\n]*:[ \t]*\r?\n(?=\s*?^\1( +)[^\s-])/gm;
const BEFORE_DASHES = /^( *)[^\s-][^\n]*:[ \t]*\r?\n(?=\s*?^\1( *)- )/gm;

/** The file's steps of indentation, as far as it shows them. */
const stepsOf = (file: SourceFile): (string | undefined)[] =>
  (file.grammar.indentNests ? [UNDER_KEYS, BEFORE_DASHES] : [IN_BRACKETS]).map((pattern) => usual(file, pattern));

export function areIndentedAlike(a: SourceFile, b: SourceFile): boolean {
  const others = stepsOf(b);
  return a === b || stepsOf(a).every((step, index) => step === undefined || (others[index] ?? step) === step);
}

/** What the file indents a block of keys by. */
export const blockStep = (file: SourceFile): string =>
  usual(file, UNDER_KEYS) ?? (usual(file, BEFORE_DASHES) ?? '').padEnd(2);

/** How much deeper than an entry its children are, if they have lines of their own. */
function offsetWithin(entry: Entry): string | undefined {
  const { children, layout, parent } = entry;
  const first = children?.entries[0];
  const text = layout === 'inline' ? entry.value.slice(entry.value.indexOf('\n') + 1 || Infinity) : entry.body;
  const indent = children
    ? first && startsLine(first) && leadingSpace(first.indent)
    : (layout !== 'inline' || isSpread(entry)) &&
      new RegExp(`^[ \\t]*(?!${parent.file.commentPattern}|[\\s\\]}]|$)`, 'm').exec(text)?.[0];
  const own = indentOf(entry);
  return typeof indent === 'string' && indent.startsWith(own) ? indent.slice(own.length) : undefined;
}

/** Whether two entries indent their children for the same reasons. */
const arePeers = (a: Entry, b: Entry): boolean =>
  a.layout === b.layout &&
  b.kind !== 'scalar' &&
  (a.layout !== 'block' || (a.kind === b.kind && isListItem(a) === isListItem(b)));

/** A list under `- key:` is often flush where one under `key:` is not. */
const isInItem = ({ parent }: Entry): boolean => parent.owner?.layout === 'compact';

/** How much deeper than `owner` its children are to be. */
export function childOffset(owner: Entry): string {
  const { layout, kind, parent } = owner;
  const { file } = parent;
  if (layout === 'bare') return '';
  if (layout === 'compact') return ' '.repeat(owner.separator.length);
  const offsetOf = (other: Entry): string | undefined => (arePeers(owner, other) ? offsetWithin(other) : undefined);
  if (layout === 'section') {
    // One table that is indented among others that are not is no habit.
    const tally = new Tally<string>();
    for (const other of neighbours(owner)) tally.add(offsetOf(other));
    return (
      copied(owner, offsetOf) ?? (tally.lead ? tally.leader : voteInFile(owner, 'offset of table', offsetOf)) ?? ''
    );
  }
  const near = copied(owner, offsetOf) ?? vote(owner, offsetOf, { nearOnly: true, quorum: 2 });
  if (near !== undefined) return near;
  if (layout !== 'block') return vote(owner, offsetOf, { quorum: 2, inFile: () => usual(file, IN_BRACKETS) }) ?? '  ';
  const ofSamePlace = (other: Entry): string | undefined =>
    isInItem(other) === isInItem(owner) ? offsetOf(other) : undefined;
  const question = `offset of ${kind} ${isListItem(owner)}`;
  return (
    voteInFile(owner, `${question} ${isInItem(owner)}`, ofSamePlace) ??
    voteInFile(owner, question, offsetOf) ??
    (isListItem(owner) ? '  ' : (usual(file, kind === 'list' ? BEFORE_DASHES : UNDER_KEYS) ?? blockStep(file)))
  );
}

/** The indentation that most of the lines next to an entry's have. */
export function siblingIndent(entry: Entry): string | undefined {
  const indents = new Tally<string>();
  for (const other of neighbours(entry).filter(startsLine)) indents.add(leadingSpace(other.indent));
  return indents.leader;
}

/** The indentation of an entry that has no sibling to go by. */
export function firstIndent(entry: Entry): string {
  const { owner, tail, file } = entry.parent;
  if (entry.layout === 'section' || owner!.layout === 'bare') return '';
  // Comments that were alone in the collection show where its entries go.
  const hint = /^[ \t]*(?=\S)/m.exec(entry.before + tail)?.[0] ?? '';
  const isHint = owner!.layout !== 'compact' && !(file.grammar.indentNests && hint.includes('\t'));
  return isHint && hint.length > indentOf(owner!).length ? hint : indentOf(owner!) + childOffset(owner!);
}
