/** Paired settings as a list of differences, in the order of the new document. */
import { longestCommonRun } from '../basics/sequence.js';
import { entriesOf, equal, isList, kindOf, mapChildren, without } from '../basics/values.js';
import { commentText } from '../blocks/words.js';
import { descendants } from '../matching/nodes.js';
import { printed } from '../paths/compare.js';
import { samePath } from '../paths/path.js';
import { CommentedSetting, type Setting, settingsIn } from './setting.js';
import type { Difference } from './types.js';

const PLACES = ['above', 'inline'] as const;

/** A comment is the same however its lines are broken. */
const unwrapped = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** In the order of the file, and the caller's to keep. */
const dataOf = ({ editor, path, isLive, value }: Setting): unknown => (isLive ? editor.snapshot(path) : value);

/** Between two formats, `8080` is `"8080"` if one has only text, and a date is its text if one has no dates. */
export function haveSameValue(old: Setting, next: Setting): boolean {
  if (old instanceof CommentedSetting && next instanceof CommentedSetting && old.source === next.source) return true;
  if (equal(old.value, next.value)) return true;
  const [a, b] = [old, next].map(({ editor }) => editor.file.syntax.file.grammar);
  const isTextual = !a!.valuesAreText !== !b!.valuesAreText;
  const asText = (value: unknown): unknown => {
    if (kindOf(value) !== 'scalar') return mapChildren(value, asText);
    return isTextual || value instanceof Date ? printed(value ?? '') : value;
  };
  return equal(asText(old.value), asText(next.value));
}

/** A tag is a part of the value: `!secret db` is not `db`. */
function tagOf({ editor, path, isLive, isDetailed }: Setting): string {
  const props = isLive && isDetailed ? (editor.nodeAt(path)?.entry.props ?? '') : '';
  // `!!str` only says what the data show.
  return /(?<!\S)![^!\s]\S*/.exec(props)?.[0] ?? '';
}

/** Whether the two are compared entry by entry, and not as one value. */
export function areOpened(old: Setting, next: Setting): boolean {
  if (!old.isLive || !next.isLive) return old.isTable && next.isTable;
  return kindOf(old.value) !== 'scalar' && kindOf(old.value) === kindOf(next.value);
}

export function differencesOf(
  oldRoot: Setting | undefined,
  newRoot: Setting | undefined,
  comments: boolean,
): Difference[] {
  const found: Difference[] = [];
  const counts = (setting: Setting | undefined): setting is Setting => !!setting && (comments || setting.isLive);
  const hasMovedPart = (setting: Setting): boolean =>
    settingsIn(setting).some((inner) => inner.evidence && counts(inner) && counts(inner.counterpart));

  const note = (kind: Difference['kind'], old: Setting | undefined, next: Setting | undefined, more: object): void => {
    const { path, editor } = (kind === 'added' ? next : old)!;
    const [was, is] = [old?.isLive === false, next?.isLive === false];
    const isAboutBoth = was === is || !old || !next;
    found.push({
      kind,
      path,
      ...(kind !== 'removed' && !samePath(path, next!.path) && { to: next!.path }),
      ...(editor.index > 0 && { document: editor.index }),
      ...more,
      ...((was || is) && { commented: isAboutBoth && old && next ? 'both' : was ? 'old' : 'new' }),
    });
  };

  /** `isTold`: a difference of what holds it has said so already. */
  const visitOld = (old: Setting, isTold: boolean): void => {
    if (!counts(old) || counts(old.counterpart)) return;
    const isWhole = !hasMovedPart(old);
    if (isWhole && !isTold) note('removed', old, old.counterpart, { old: dataOf(old) });
    if (!isWhole) for (const child of old.children) visitOld(child, isTold);
  };

  const visit = (next: Setting, isTold: boolean): void => {
    const old = next.counterpart;
    if (!counts(next)) return;
    if (!counts(old)) {
      const isWhole = !hasMovedPart(next);
      if (isWhole && !isTold) note('added', old, next, { value: dataOf(next) });
      if (!isWhole) for (const child of next.children) visit(child, isTold);
      return;
    }
    if (next.evidence) note('moved', old, next, next.evidence);
    if (next.isSame) return;
    const tags = [tagOf(old), tagOf(next)];
    const isSwitched = old.isLive !== next.isLive;
    const isChanged =
      !isSwitched && !areOpened(old, next) && !(old.isTable && !old.isLive) && !haveSameValue(old, next);
    if (isSwitched && !isTold) {
      if (next.isLive) note('added', old, next, { value: dataOf(next) });
      else note('removed', old, next, { old: dataOf(old) });
    } else if (isChanged || (!isSwitched && tags[0] !== tags[1])) {
      note('changed', old, next, { old: dataOf(old), value: dataOf(next), ...(tags[0] !== tags[1] && { tags }) });
    }
    for (const where of comments ? PLACES : []) {
      const [was, is] = [old.comment(where), next.comment(where)];
      if (unwrapped(was) !== unwrapped(is)) note('comment', old, next, { where, old: was, value: is });
    }
    const isCovered = (child: Setting): boolean => (isChanged || isSwitched) && (child.isLive || !!child.counterpart);
    for (const child of old.children) visitOld(child, isCovered(child));
    for (const item of reordered(old, next)) note('moved', item.counterpart, item, { isSure: true, clues: ['value'] });
    for (const child of next.children) visit(child, isCovered(child));
  };

  if (newRoot) visit(newRoot, false);
  else visitOld(oldRoot!, false);
  return found;
}

/** The fewest items of a list that, by moving, give its new order. */
function reordered(old: Setting, next: Setting): Setting[] {
  if (!next.isLive || !isList(next.value) || !entriesOf(next.value).length) return [];
  const kept = next.children.filter(({ counterpart }) => counterpart);
  const fixed = new Set(
    longestCommonRun(
      old.children.flatMap(({ counterpart }) => counterpart ?? []),
      kept,
    ),
  );
  return kept.filter((item) => !fixed.has(item));
}

/** Headings, and the other comments that are no setting's. Each list has the roots of one file. */
export function freeCommentChanges(olds: readonly Setting[], news: readonly Setting[]): Difference[] {
  const [was, is] = [freeCommentsIn(olds), freeCommentsIn(news)];
  const [gone, come] = [without(was, is).join('\n'), without(is, was).join('\n')];
  return unwrapped(gone) === unwrapped(come) ? [] : [{ kind: 'comment', path: [], old: gone, value: come }];
}

function freeCommentsIn(roots: readonly Setting[]): string[] {
  const file = roots[0]?.editor.file;
  const linesOf = (texts: string[]): string[] =>
    texts.flatMap((text) => text.split('\n').map(unwrapped)).filter(Boolean);
  const owned = roots
    .flatMap((root) => [...descendants(root)])
    .flatMap((setting) => [
      ...PLACES.map((where) => setting.comment(where)),
      ...(setting instanceof CommentedSetting && setting.parent!.isLive
        ? file!.syntax.file.commentsBetween(setting.source).map(commentText)
        : []),
    ]);
  return without(linesOf(file?.commentsIn(file.toString()).map(commentText) ?? []), linesOf(owned));
}
