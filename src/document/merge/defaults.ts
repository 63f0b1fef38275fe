/** New defaults: a merge in which the owner wins every conflict. */
import { ifSupported } from '../basics/errors.js';
import { frameOf } from '../basics/frame.js';
import { withoutMarks } from '../basics/marks.js';
import type { SyncOptions, SyncReport } from '../basics/types.js';
import { isMap } from '../basics/values.js';
import { missingFrom, wordsOfComment } from '../blocks/compare-comments.js';
import { Editor } from '../editor/editor.js';
import { areIndentedAlike } from '../habits/indentation.js';
import { leadingSpace } from '../tree/lines.js';
import { printEntry } from '../tree/print.js';
import { isSameFormat } from '../tree/source-file.js';
import { mergeByEntries } from './by-entries.js';
import { mergeLines } from './by-lines.js';
import { mergeByPath } from './by-path.js';
import { hasSameOwnData } from './changes.js';
import type { MergePolicy } from './policy.js';
import type { Conflict } from './report.js';
import { inOneFrame } from './texts.js';
import { type Versions, mapVersions } from './versions.js';

export function syncDefaults(
  mine: Editor,
  theirs: Editor,
  previous: Editor | undefined,
  { mergeLists }: SyncOptions,
): SyncReport {
  const base = previous ?? new Editor(theirs.file.openAlike(''), 0);
  const given = documentText(mine);
  const written = missingFrom(base.file.commentsIn(documentText(base)), mine.file.commentsIn(given));
  const words = new Set(written.map(wordsOfComment));
  const policy: MergePolicy = {
    mergesLists: !!mergeLists,
    commentsCount: true,
    isOwnersComment: (comment) => words.has(wordsOfComment(comment)),
  };
  const isMergeable = isMap(theirs.data) ? isMap(mine.data) || mine.isVacant([]) : !!previous;
  if (!isMergeable) return { added: [], updated: [], removed: [], kept: [] };

  const { conflicts, ...report } = mergeByPath({ mine, base, theirs }, policy);
  const isOneFormat = [base, theirs].every(({ file }) => isSameFormat(file.syntax.file, mine.file.syntax.file));
  const text =
    previous && isOneFormat ? mergedText({ mine, base, theirs }, given, written, conflicts, policy) : undefined;
  if (text !== undefined && text !== documentText(mine))
    mine.apply({ op: 'relayout', path: [], text: withDocumentText(mine, text) });
  return report;
}

/**
 * Edits by path have decided the data, but know nothing of order, headings or commented-out settings. This is the
 * first merge of the three texts that has those data, and all that the owner wrote.
 */
function mergedText(
  versions: Versions<Editor>,
  given: string,
  comments: readonly string[],
  conflicts: readonly Conflict[],
  policy: MergePolicy,
): string | undefined {
  const { file } = versions.mine;
  const { lines, restore } = inOneFrame({
    mine: given,
    base: documentText(versions.base),
    theirs: documentText(versions.theirs),
  });
  const open = (text: string, known?: Editor): Editor =>
    known?.file.data.length === 1 && frameOf(known.file.print()).lines === text
      ? known
      : new Editor(file.openAlike(text), 0);
  let opened: Versions<Editor> | undefined;
  const editors = (): Versions<Editor> =>
    (opened ??= mapVersions(lines, (text, side) => open(text, side === 'mine' ? undefined : versions[side])));
  const marks = withoutMarks(file.marksIn(given), file.marksIn(lines.base));
  const isAcceptable = (text: string): boolean => {
    const merged = new Editor(file.openAlike(text), 0);
    return (
      hasSameOwnData(merged, versions.mine.data) &&
      !missingFrom(merged.file.commentsIn(text), comments).length &&
      !withoutMarks(marks, merged.file.marksIn(text)).length
    );
  };

  const isIndentedAlike = areIndentedAlike(file.syntax.file, versions.base.file.syntax.file);
  const direct = (): string | undefined =>
    lines.mine === lines.base
      ? lines.theirs
      : mergeByEntries(editors(), conflicts, isIndentedAlike ? undefined : versions.mine);
  const byLines = (): string | undefined => {
    const { text, isComplete } = mergeLines(lines.base, lines.mine, lines.theirs);
    return isComplete ? text : undefined;
  };
  // The same edits by path, made to the old defaults, show what such edits miss of the new ones.
  const corrected = (): string | undefined => {
    const { base, theirs } = editors();
    const edited = open(lines.base);
    mergeByPath({ mine: edited, base, theirs }, { ...policy, isOwnersComment: () => false });
    const byPath = inOneFrame(
      { mine: documentText(versions.mine), base: edited.file.print(), theirs: lines.theirs },
      lines.theirs,
    ).lines;
    return mergeByEntries({ mine: open(byPath.mine), base: open(byPath.base), theirs }, conflicts);
  };
  // Lines are much quicker, and as good where the owner has changed nothing but values.
  const prefersLines =
    lines.mine !== lines.base && hasOnlyOtherValues(lines.mine, lines.base, file.syntax.file.grammar.entryStart);
  for (const attempt of prefersLines ? [byLines, direct, corrected] : [direct, byLines, corrected]) {
    const text = ifSupported(() => {
      const merged = attempt();
      return merged !== undefined && isAcceptable(merged) ? merged : undefined;
    });
    if (text !== undefined) return restore(text);
  }
  return undefined;
}

/** Whether each line of `text` is that of `base`, or starts with the same key. */
function hasOnlyOtherValues(text: string, base: string, entryStart: RegExp): boolean {
  const [own, old] = [text.split('\n'), base.split('\n')];
  const hasSameKey = (line: string, other: string): boolean => {
    const key = entryStart.exec(line.trimStart())?.[0];
    return !!key && !/^[-[]/.test(key) && other.startsWith(leadingSpace(line) + key);
  };
  return own.length === old.length && own.every((line, at) => line === old[at] || hasSameKey(line, old[at]!));
}

/** The text of one document: the whole file, unless that is a stream. */
function documentText({ file, root }: Editor): string {
  return file.data.length === 1 ? file.print() : root.entry.before + printEntry(root.entry);
}

function withDocumentText({ file, root }: Editor, text: string): string {
  if (file.data.length === 1) return text;
  const { entries, tail } = root.entry.parent;
  return frameOf(file.print()).restore(
    entries.map((entry) => (entry === root.entry ? frameOf(text).lines : entry.before + printEntry(entry))).join('') +
      tail,
  );
}
