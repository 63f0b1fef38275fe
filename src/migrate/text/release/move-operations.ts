/** The operations for what was renamed or moved between two files. Each is tried on the old file as it is written. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { groupBy, isMap } from '../../../document/basics/values.js';
import { type Conversion, SWITCH_WORDS, conversionOf } from '../../../document/compare/conversions.js';
import { holdsKeys } from '../../../document/compare/evidence.js';
import type { Setting } from '../../../document/compare/setting.js';
import type { Clue } from '../../../document/compare/types.js';
import { editorOf } from '../../../document/document.js';
import { descendants } from '../../../document/matching/nodes.js';
import { ANY_ITEM, formatPath, samePath, startsWith } from '../../../document/paths/path.js';
import { type Move, pathAfter } from '../../../document/paths/relocation.js';
import { type WrittenOperation, celLiteral, placementOf } from './written-operation.js';

/** Asks whether a guess is right. */
export type Confirm = (question: string) => boolean | Promise<boolean>;

/** Such as "going by its value and place". */
export const describeClues = (clues: readonly Clue[]): string =>
  `going by its ${clues.join(', ').replace(/, (?=\w+$)/, ' and ')}`;

/** What holds for one item of a list is written for all, since an owner has items of their own. */
const forAllItems = (path: Path): string => formatPath(path.map((key) => (typeof key === 'number' ? ANY_ITEM : key)));

/** The path of a new setting while the lists around it are still the old ones. */
const amongOldItems = ({ parent, key, counterpart }: Setting): Path =>
  parent ? [...amongOldItems(parent), typeof key === 'number' ? counterpart!.key : key] : [];

/** `draft` is the old document, opened again, and is edited. Without `confirm`, each guess gets a remark. */
export async function moveOperations(
  newRoot: Setting,
  draft: ConfigDocument,
  confirm: Confirm | undefined,
): Promise<WrittenOperation[]> {
  const moved = [...descendants(newRoot)].filter(({ evidence }) => evidence);
  const groups = groupBy(moved, (next) => `${forAllItems(next.counterpart!.path)} ${forAllItems(next.path)}`);
  const operations: WrittenOperation[] = [];
  const done: Move[] = [];

  /** Whether to write what is only guessed, and the remark that it then needs. */
  const decide = async (guess: string, otherwise: string): Promise<{ remark?: string } | undefined> => {
    if (!confirm) return { remark: `Guess: ${guess}.\nIf that is wrong, ${otherwise}.` };
    return (await confirm(`Is it right that ${guess}?`)) ? {} : undefined;
  };

  let pending: { group: Setting[]; remark?: string | undefined }[] = [];
  for (const group of groups.values()) {
    const [{ path, counterpart, evidence }] = group as [Setting];
    const guess = `${forAllItems(counterpart!.path)} became ${forAllItems(path)}, ${describeClues(evidence!.clues)}`;
    const decision = group.some((one) => one.evidence!.isSure)
      ? {}
      : await decide(guess, 'treat the two as one setting removed and one added');
    if (decision) pending.push({ group, ...decision });
  }

  // A setting may have to wait until another has left its place.
  for (let count = Infinity; pending.length < count;) {
    count = pending.length;
    const blocked = [];
    for (const { group, remark } of pending) {
      const [next] = group as [Setting];
      const fields = tryMove(group, draft, done);
      if (!fields) {
        blocked.push({ group, remark });
        continue;
      }
      const conversion = conversionOf(next.counterpart!, next);
      const change = conversion && transformFor(conversion);
      const decision = change && (await decide(`${forAllItems(next.path)} ${change.words}`, 'delete this operation'));
      // Under its old name, so that a value which has the new name already is left alone.
      if (decision) {
        const { expr, when } = change;
        operations.push({ fields: { op: 'transform', path: fields.from, expr, when, commented: true }, ...decision });
      }
      operations.push({ fields, remark });
    }
    pending = blocked;
  }
  return operations;
}

/** `group` are the settings that have gone one way, each in another item of a list. */
function tryMove(
  group: readonly Setting[],
  draft: ConfigDocument,
  done: Move[],
): WrittenOperation['fields'] | undefined {
  const moves = group.map((next) => ({
    document: 0,
    from: pathAfter(next.counterpart!.path, done)!,
    to: amongOldItems(next),
  }));
  const [next, old, { from, to }] = [group[0]!, group[0]!.counterpart!, moves[0]!];
  const [source, target] = [forAllItems(from), forAllItems(to)];
  if (draft.find(source).length > group.length) return undefined;

  const isRename = samePath(from.slice(0, -1), to.slice(0, -1));
  const firstNew = [next, ...next.ancestors].findLast((one) => one.parent && !draft.has(amongOldItems(one))) ?? next;
  const placement = placementOf(firstNew, editorOf(draft), amongOldItems(firstNew.parent!));
  const isNested = startsWith(to, from) || startsWith(from, to);
  const prune = (!isNested && !old.parent!.counterpart) || undefined;
  const known = draft.changes.length;
  try {
    const options = { commented: true };
    const count = isRename
      ? draft.rename(source, String(next.key), options)
      : draft.move(source, target, { ...options, prune, ...placement });
    // Through a YAML alias, an earlier move may have done this one too.
    if (!count && old.isLive) return undefined;
  } catch (error) {
    if (error instanceof EmendError) return undefined;
    throw error;
  }
  done.push(...moves);

  // Where the commented-out setting cannot follow, every owner would be warned of that.
  const problems = draft.changes.slice(known).flatMap((change) => change.problems);
  const commented = !problems.some(({ code }) => code === 'COMMENTED_NOT_MOVED') || undefined;
  // An owner who has written the new name already has said what they want.
  const shared = { if_exists: isNested ? undefined : holdsKeys(old) ? 'merge' : 'keep', commented };
  if (isRename) return { op: 'rename_field', from: source, to: next.key, ...shared };
  const when = startsWith(to, from) && !isMap(old.value) ? 'type(value) != map' : undefined;
  return { op: 'move_field', from: source, to: target, when, ...(!isNested && placement), prune, ...shared };
}

/** In words, and as the fields of a `transform`. */
function transformFor(conversion: Conversion): { words: string; expr: string; when: string } {
  if (conversion.kind === 'list') return { words: 'is now a list', expr: '[value]', when: 'type(value) != list' };
  if (conversion.kind === 'opposite') {
    const words = 'means the opposite of what it did';
    if (!conversion.words) return { words, expr: '!value', when: 'type(value) == bool' };
    // An owner may have other words for a switch than the default file has.
    const isAmong = (texts: readonly string[]): string => `string(value).lowerAscii() in ${celLiteral(texts)}`;
    const [on, off] = conversion.words.map(celLiteral);
    const expr = `${isAmong(SWITCH_WORDS.map(([word]) => word))} ? ${off} : ${on}`;
    return { words, expr, when: `type(value) == string && ${isAmong(SWITCH_WORDS.flat())}` };
  }
  const { factor, isText } = conversion;
  const words = `has a unit ${factor} times smaller`;
  if (isText) {
    const when = "type(value) == string && value.matches(r'^\\d+(\\.\\d+)?$')";
    return { words, expr: `string(int(double(value) * ${factor}.0 + 0.5))`, when };
  }
  const expr = `type(value) == int ? dyn(value * ${factor}) : dyn(value * ${factor}.0)`;
  return { words, expr, when: 'type(value) in [int, double]' };
}
