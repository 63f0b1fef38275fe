/** Takes a file back to the format that it had before a step, with what its owner has changed since. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { entriesOf, equal, without } from '../../../document/basics/values.js';
import { missingFrom } from '../../../document/blocks/compare-comments.js';
import { editorOf } from '../../../document/document.js';
import { differences } from '../../../document/editor/verify.js';
import { mergeLines } from '../../../document/merge/by-lines.js';
import { startsWith } from '../../../document/paths/path.js';
import { formatOf } from '../../../formats/index.js';
import { readingOf } from '../../../formats/reading.js';
import { commentsIn } from '../comments.js';
import { convertText } from '../convert-text.js';
import { blocked } from '../errors.js';
import { extensionsOf, withExtension } from '../format-change.js';
import { type ConfigText, openText } from '../texts.js';
import type { Conversion, FileUndo } from './undo-record.js';

function inFormat(source: ConfigText, word: string, extension: string): ConfigText {
  const format = formatOf(undefined, { format: word, ...readingOf(source.format) });
  return { ...source, format, file: source.file && withExtension(source.file, extension) };
}

/** With no record, the file is retyped, unless that would lose something. */
export async function retypeAs(source: ConfigText, word: string): Promise<ConfigText> {
  const { changes, ...old } = await convertText(await openText(source), inFormat(source, word, extensionsOf(word)[0]!));
  const [warning] = changes.flatMap((change) => change.warnings);
  if (warning) throw blocked(`The file cannot go back to ${word} without a loss. ${warning}`, { file: source.file });
  return old;
}

/**
 * The owner's edits are made to the old text, which has what no conversion gives back, such as anchors and nulls. A
 * result counts only if converting it again gives the owner's data and new comments.
 */
export async function convertBack(source: ConfigText, record: FileUndo, conversion: Conversion): Promise<ConfigText> {
  const old = {
    ...inFormat(source, conversion.format, conversion.extension),
    encoding: conversion.encoding,
    text: record.after,
  };
  if (source.text === conversion.text) return old;
  const [current, written] = [await openText(source), await openText({ ...source, text: conversion.text })];
  const refusal = (cause?: string): EmendError =>
    blocked(
      `The edits that were made since cannot be carried back into ${conversion.format} without a loss${cause ? ` (${cause})` : ''}; the old file is in its backup`,
      { file: source.file },
    );
  if (current.documents.length !== written.documents.length) throw refusal('the number of documents has changed');
  const [retyped, untouched] = [await convertText(current, old), await convertText(written, old)];
  const warningsOf = ({ changes }: typeof retyped): string[] => changes.flatMap((change) => change.warnings);
  const [loss] = without(warningsOf(retyped), warningsOf(untouched));
  if (loss) throw refusal(loss);
  const unspelled = (await convertText(await openText(old), source)).changes.map(({ path }) => path);
  const newComments = missingFrom(commentsIn(written), commentsIn(current));
  const mergeInto = async (doc: ConfigDocument): Promise<string> => {
    const [was, is] = [await openText(untouched), await openText(retyped)];
    doc.documents.forEach((one, at) => one.syncDefaults(is.documents[at]!, was.documents[at], { mergeLists: true }));
    return doc.toString();
  };

  const attempts = [
    () => {
      const { text, isComplete } = mergeLines(untouched.text, retyped.text, old.text);
      return isComplete ? text : undefined;
    },
    async () => editByPath(await openText(old), await openText(untouched), await openText(retyped), unspelled),
    async () => mergeInto(await openText(old)),
    // A value that the old file spells in a way of its own is a conflict to that merge, and so is set first.
    async () => {
      const text = editByPath(
        await openText(old),
        await openText(untouched),
        await openText(retyped),
        unspelled,
        false,
      );
      return text && mergeInto(await openText({ ...old, text }));
    },
  ];
  for (const attempt of attempts) {
    try {
      const text = await attempt();
      if (text === undefined) continue;
      const again = await openText(await convertText(await openText({ ...old, text }), source));
      const isFaithful =
        equal(editorOf(again).file.data, editorOf(current).file.data) &&
        !missingFrom(commentsIn(again), newComments).length;
      if (isFaithful) return { ...old, text };
    } catch (error) {
      if (!(error instanceof EmendError)) throw error;
    }
  }
  throw refusal();
}

/** Makes to `doc` the edits that lead from `was` to `is`, unless one would replace a value that neither could spell. */
function editByPath(
  doc: ConfigDocument,
  was: ConfigDocument,
  is: ConfigDocument,
  unspelled: Path[],
  withComments = true,
): string | undefined {
  for (const path of differences(was.toJS(), is.toJS())) {
    if (!is.has(path)) doc.remove(path);
    else if (!doc.has(path)) is.copy(path, path, { into: doc });
    else if (unspelled.some((inner) => inner.length > path.length && startsWith(inner, path))) return undefined;
    else doc.set(path, is.get(path));
  }
  const copyComments = (value: unknown, parent: Path): void => {
    for (const [key, child] of entriesOf(value)) {
      const path = [...parent, key];
      for (const where of ['above', 'inline'] as const) {
        const comment = is.getComment(path, where);
        if (comment !== undefined && comment !== was.getComment(path, where)) doc.setComment(path, comment, where);
      }
      copyComments(child, path);
    }
  };
  if (withComments) copyComments(is.toJS(), []);
  return doc.toString();
}
