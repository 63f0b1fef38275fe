/**
 * The text that one file goes back to. Edits by path decide what its data are, but cannot bring back every blank line,
 * alias or free comment. So the original lines are put back wherever that changes no data and costs no comment.
 */
import { EmendError } from '../../../document/basics/errors.js';
import { markKey } from '../../../document/basics/marks.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { equal, isEmptyCollection, without } from '../../../document/basics/values.js';
import { missingFrom, wordsOfComment } from '../../../document/blocks/compare-comments.js';
import { editorOf } from '../../../document/document.js';
import type { EditedFile } from '../../../document/editor/file.js';
import { mergeLines } from '../../../document/merge/by-lines.js';
import { hasSameOwnData, overriddenIn, keysLeadingTo } from '../../../document/merge/changes.js';
import { mergeTexts } from '../../../document/merge/texts.js';
import type { PathNode } from '../../../document/tree/path-node.js';
import { commentsIn } from '../comments.js';
import { blocked } from '../errors.js';
import type { Project } from '../project.js';
import { isEmptied } from '../retire.js';
import { type ConfigText, openText, withText } from '../texts.js';
import { withoutCommentLines } from './leftovers.js';
import { relink } from './relink.js';
import { withRemovedDocuments } from './removed-documents.js';
import { undoEdits } from './undo-edits.js';
import type { FileUndo } from './undo-record.js';

/** Takes a recorded step out of a file, whose document is `doc`. Gives no text for a file that is to be deleted. */
export async function restore(source: ConfigText, record: FileUndo, doc: ConfigDocument): Promise<string | undefined> {
  const { text: current, file } = source;
  if (current === record.after || current === record.before) return record.before;
  // A file that the step emptied may have been retired.
  if (current === undefined && isEmptied(await openText({ ...source, text: record.after }))) return record.before;
  if (current === undefined) throw blocked('The migration changed this file, and it has gone since', { file });
  const [before, after] = [record.before ?? '', record.after].map(lineEndsLike(current, record.after)) as [
    string,
    string,
  ];
  if (!editorOf(doc).file.mayHaveComments && commentsIn(doc, before).length) {
    // The migration took the last comment out of a .json file, which now looks as if it may have none.
    const lenient: ConfigText = { ...source, format: { ...source.format, dialect: 'jsonc' } };
    return restore(lenient, record, await openText(lenient));
  }
  const open = (text: string) => openText({ ...source, text });
  const withAll = withRemovedDocuments(await open(before), await open(after), doc);
  if (withAll)
    return restore({ ...source, text: withAll[1] }, { ...record, before, after: withAll[0] }, await open(withAll[1]));
  const undone = async (target: ConfigDocument): Promise<string> => {
    undoEdits(target, await open(after), await open(before), record.moves);
    return target.toString();
  };

  // No edit by path joins what a step has parted into the branches of a template, so there the lines come first.
  if (editorOf(doc).file.syntax.file.grammar.mask) {
    const { text, isComplete } = mergeLines(after, current, before);
    if (isComplete && (await openMerged({ ...source, text }))) return text;
  }
  const byPath = await undone(doc).catch(asBlocked);
  // Only the migration's own comments may go.
  const wanted = [...commentsIn(doc, before), ...missingFrom(commentsIn(doc, after), commentsIn(doc, current))];
  const needed = missingFrom(missingFrom(wanted, commentsIn(doc)), commentsIn(doc));
  const keepsMarks = marksTest(doc, await open(after), before);
  const isAcceptable = async (text: string, agrees = hasSameData): Promise<boolean> => {
    const merged = await openMerged({ ...source, text });
    return !!merged && agrees(merged, doc) && !missingFrom(commentsIn(merged), needed).length && keepsMarks(merged);
  };

  const direct = mergeLines(after, current, before);
  if (direct.isComplete && (await isAcceptable(direct.text, hasSameOwnDocuments))) return direct.text;
  // Lines that both have changed may still be merged key by key, where the step moved nothing.
  const byEntries = record.moves.some(({ from, to }) => from && to)
    ? undefined
    : mergeTexts(editorOf(doc).file, { mine: current, base: after, theirs: before });
  if (byEntries !== undefined && (await isAcceptable(byEntries))) return byEntries;

  // The same edits, made to the file as the migration left it, show what they miss of the original.
  const undoneAlone = await undone(await open(after)).catch(() => before);
  const corrected = mergeLines(undoneAlone, byPath, before).text;
  const best = (await isAcceptable(corrected)) ? corrected : byPath;
  const leftovers = without(commentsIn(doc, after), commentsIn(doc, before));
  const stillThere = without(leftovers, without(leftovers, without(commentsIn(doc, best), wanted)));
  const tidied = withoutCommentLines(best, stillThere);
  const text = tidied !== best && (await isAcceptable(tidied)) ? tidied : best;
  return relinked(text, { before, after, current }, wanted, editorOf(doc).file, open);
}

/** `text` with the aliases and substitutions of the original that it has as copies. The comments `wanted` stay. */
async function relinked(
  text: string,
  { before, after, current }: Record<'before' | 'after' | 'current', string>,
  wanted: readonly string[],
  file: EditedFile,
  open: (text: string) => Promise<ConfigDocument>,
): Promise<string> {
  const marksIn = (one: string): string[] => file.marksIn(one).map(markKey);
  const missing = without(without(marksIn(before), marksIn(text)), without(marksIn(after), marksIn(current)));
  if (!missing.length) return text;
  // A rename and its reversal may spell a substitution anew, unless that could be one of the owner's.
  const isOwnIntact = !without(without(marksIn(current), marksIn(after)), marksIn(text)).length;
  const respelled = isOwnIntact ? without(marksIn(text), marksIn(current)) : [];
  const linked = await open(text);
  relink(linked, await open(before), {
    missing: new Set(missing),
    spare: new Set([
      ...without([...marksIn(after), ...respelled], marksIn(before)),
      ...rootsOf(await open(after)).flatMap(overriddenIn),
    ]),
    comments: new Set(wanted.map(wordsOfComment)),
  });
  return linked.toString();
}

const rootsOf = (doc: ConfigDocument): PathNode[] => doc.documents.map((one) => editorOf(one).root);

/** Gives a test for a merged text: it has each of the original's marks that `edited` has, and the owner's own under the same keys. */
function marksTest(
  edited: ConfigDocument,
  migrated: ConfigDocument,
  before: string,
): (merged: ConfigDocument) => boolean {
  const { file } = editorOf(edited);
  const marksIn = (text: string): string[] => file.marksIn(text).map(markKey);
  const [marks, found] = [marksIn(edited.toString()), marksIn(before)];
  const isOld = new Set([...found, ...marksIn(migrated.toString())]);
  const own = without(marksIn(file.source), marksIn(migrated.toString()));
  const written = new Set([
    ...own,
    // A rename gives a substitution another text.
    ...(without(own, marks).length ? marks.filter((mark) => !isOld.has(mark)) : []),
    ...without(rootsOf(edited).flatMap(overriddenIn), rootsOf(migrated).flatMap(overriddenIn)),
  ]);
  const placesIn = (doc: ConfigDocument): string[] => rootsOf(doc).flatMap((root) => keysLeadingTo(root, written));
  const [needed, places] = [without(marks, without(marks, found)), placesIn(edited)];
  return (merged) => !without(needed, marksIn(merged.toString())).length && !without(places, placesIn(merged)).length;
}

/** The text after a step's own `down` has edited `doc`. */
export async function restoreAfterDown(
  project: Project,
  source: ConfigText,
  record: FileUndo,
  doc: ConfigDocument,
): Promise<string | undefined> {
  const [current, edited] = [source.text ?? record.after, doc.toString()];
  const { text, isComplete } = mergeLines(record.after, current, record.before ?? '');
  const merged = isComplete ? await openMerged({ ...source, text }) : undefined;
  const written = missingFrom(commentsIn(doc, current), commentsIn(doc));
  const isAcceptable =
    merged &&
    equal(besidesVersion(project, merged), besidesVersion(project, doc)) &&
    !missingFrom(commentsIn(merged), written).length &&
    marksTest(doc, await openText({ ...source, text: record.after }), record.before ?? '')(merged);
  if (isAcceptable) return text || record.before;
  return withText(source, edited).text;
}

/** An edit that the format refuses, such as one that would leave a substitution with no meaning. */
function asBlocked(cause: unknown): never {
  if (!(cause instanceof EmendError) || cause.code === 'ROLLBACK_BLOCKED') throw cause;
  const reason = `Cannot roll back over the edits that were made since: ${cause.reason}`;
  throw blocked(reason, { file: cause.file, path: cause.path, cause });
}

/** Git and editors may have changed every line end since. */
function lineEndsLike(current: string, recorded: string): (text: string) => string {
  const isCrlf = (text: string): boolean => /^[^\n]*\r\n/.test(text);
  if (isCrlf(current) === isCrlf(recorded)) return (text) => text;
  return (text) => text.replace(/\r?\n/g, isCrlf(current) ? '\r\n' : '\n');
}

/** Merged lines may not parse. */
const openMerged = (source: ConfigText): Promise<ConfigDocument | undefined> => openText(source).catch(() => undefined);

const hasSameData = (a: ConfigDocument, b: ConfigDocument): boolean =>
  equal(editorOf(a).file.data, editorOf(b).file.data);

const hasSameOwnDocuments = (merged: ConfigDocument, edited: ConfigDocument): boolean =>
  merged.documents.length === edited.documents.length &&
  merged.documents.every((one, index) => hasSameOwnData(editorOf(one), editorOf(edited.documents[index]!).data));

/** Before its first migration a file has no version key, where `down` leaves a zero. */
function besidesVersion(project: Project, doc: ConfigDocument): unknown[] {
  const { data } = editorOf(doc).file;
  const path = project.versionPathIn(data[0]);
  return path ? data.with(0, omit(data[0], path)) : data;
}

function omit(data: unknown, [key, ...rest]: Path): unknown {
  const entries = Object.entries(data as object).flatMap(([name, child]): [string, unknown][] => {
    if (name !== String(key)) return [[name, child]];
    const left = rest.length ? omit(child, rest) : {};
    return isEmptyCollection(left) ? [] : [[name, left]];
  });
  return Object.fromEntries(entries);
}
