/** What a migration leaves behind so that it can be undone. The stored form is in docs/rollback.md. */
import { isList, isMap } from '../../../document/basics/values.js';
import { type Move, movesIn } from '../../../document/paths/relocation.js';
import { nameOfFormat } from '../../../formats/index.js';
import { extensionOf } from '../format-change.js';
import type { PlannedStep } from '../history.js';
import { FORMAT_CHANGE } from '../options.js';
import { type Texts, changedKeys, isConverted, mapValues } from '../texts.js';
import type { ConfigChange, Version } from '../types.js';
import { compareVersions, parseVersion } from '../version.js';

/** How a step changed a file's format, once it had made its edits. */
export interface Conversion<Text = string> {
  /** The old format, and the extension of the old name. */
  format: string;
  extension: string;
  /** The old encoding, if the file showed one other than UTF-8. */
  encoding?: string | undefined;
  /** The file in its new format. */
  text: Text;
}

export interface FileUndo<Text = string> {
  /** Missing if the step created the file. */
  before?: Text | undefined;
  after: Text;
  /** The edits that changed paths, in their order. All else shows in the two texts. */
  moves: Move[];
  converted?: Conversion<Text> | undefined;
}

export interface UndoStep<Text = string> {
  from: Version;
  to: Version;
  irreversible?: true;
  /** With no version key: it was taken in the same run as the step before. */
  sameRun?: true;
  /** The files that changed, by key. The one that holds the version has the empty key, whatever callers name it. */
  files: Record<string, FileUndo<Text>>;
}

export interface UndoRecord {
  steps: UndoStep[];
  /** The encoding that the caller gave. */
  encoding?: string | undefined;
  /** Whether the texts hold stand-ins for bytes that could not be decoded. */
  strayBytes?: boolean | undefined;
}

interface Stored extends Omit<UndoRecord, 'steps'> {
  format: number;
  steps: UndoStep<number>[];
  texts: string[];
}

/** Only a record that has a conversion needs the second, so that an earlier Emend can read all others. */
const FORMATS = { plain: 1, withConversions: 2 };

export const recordKey = (key: string, main: string): string => (key === main ? '' : key);

/** The record of a step that has just been taken. */
export function undoStepOf(
  { from, to, migration }: PlannedStep,
  { before, edited, after }: Record<'before' | 'edited' | 'after', Texts>,
  main: string,
  changes: readonly ConfigChange[],
): UndoStep {
  if (migration.irreversible) return { from, to, irreversible: true, files: {} };
  const files = changedKeys(before, after).map((key): [string, FileUndo] => {
    const moves = movesIn(changes.filter(({ file = key }) => file === key));
    const { text, format, encoding, file = '' } = edited[key]!;
    const converted = isConverted(edited[key]!, after[key]!) && {
      converted: { format: nameOfFormat(format), extension: extensionOf(file), encoding, text: after[key]!.text! },
    };
    return [recordKey(key, main), { before: before[key]!.text, after: text!, moves, ...converted }];
  });
  return { from, to, files: Object.fromEntries(files) };
}

/** Leaves out the steps past `version`: the file was put back by other means since they were recorded. */
export const stepsUpTo = (steps: readonly UndoStep[], version: Version): UndoStep[] =>
  steps.filter(({ to }) => compareVersions(to, version) <= 0);

/** With no version key, the steps of the last `count` runs. */
export function lastRuns(steps: readonly UndoStep[], count: number): UndoStep[] {
  const starts = steps.flatMap(({ sameRun }, index) => (sameRun ? [] : [index]));
  return steps.slice(starts.at(-count) ?? 0);
}

function mapTexts<A, B>(steps: readonly UndoStep<A>[], change: (text: A) => B): UndoStep<B>[] {
  const convert = ({ before, after, moves, converted }: FileUndo<A>): FileUndo<B> => ({
    before: before === undefined ? undefined : change(before),
    after: change(after),
    moves,
    ...(converted && { converted: { ...converted, text: change(converted.text) } }),
  });
  return steps.map((step) => ({ ...step, files: mapValues(step.files, convert) }));
}

export function printRecord({ steps, ...rest }: UndoRecord): string {
  // Nothing can be undone past an irreversible step, which may be there to remove a secret.
  const reachable = steps.slice(
    Math.max(
      0,
      steps.findLastIndex((step) => step.irreversible),
    ),
  );
  const indexes = new Map<string, number>();
  const indexOf = (text: string): number => indexes.get(text) ?? indexes.set(text, indexes.size).size - 1;
  const converts = reachable.some(({ files }) => Object.values(files).some(({ converted }) => converted));
  const format = converts ? FORMATS.withConversions : FORMATS.plain;
  const stored: Stored = { format, ...rest, steps: mapTexts(reachable, indexOf), texts: [...indexes.keys()] };
  return `${JSON.stringify(stored)}\n`;
}

/** The record, or why it cannot be used. */
export function parseRecord(text: string): UndoRecord | string {
  let stored: Stored;
  try {
    stored = JSON.parse(text) as Stored;
  } catch {
    return 'is damaged';
  }
  if (stored?.format > FORMATS.withConversions) return 'was written by a later version of Emend';
  if (!isWellFormed(stored)) return 'is damaged';
  const { steps, texts, encoding, strayBytes } = stored;
  return { steps: mapTexts(steps, (index) => texts[index]!), encoding, strayBytes };
}

function isWellFormed(stored: Stored): boolean {
  const isText = (index: number): boolean => typeof stored.texts[index] === 'string';
  const isMove = (move: Move): boolean =>
    Number.isInteger(move?.document) && isList(move.from ?? []) && isList(move.to ?? []);
  const isConversion = ({ format, extension, encoding = '', text }: Conversion<number>): boolean =>
    typeof encoding === 'string' &&
    typeof format === 'string' &&
    FORMAT_CHANGE.holds(format) &&
    extension === extensionOf(`a${extension}`) &&
    isText(text);
  const isFile = (file: FileUndo<number>): boolean =>
    isText(file?.after) &&
    isText(file.before ?? file.after) &&
    isList(file.moves) &&
    file.moves.every(isMove) &&
    (!file.converted || isConversion(file.converted));
  const isStep = (step: UndoStep<number>): boolean =>
    [step?.from, step?.to].every((version) => parseVersion(version) === version && version !== undefined) &&
    compareVersions(step.from, step.to) < 0 &&
    isMap(step.files) &&
    Object.values(step.files).every(isFile);
  return (
    Object.values(FORMATS).includes(stored?.format) &&
    isList(stored.texts) &&
    isList(stored.steps) &&
    stored.steps.every(isStep)
  );
}
