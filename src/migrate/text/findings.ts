/** Finds what steps did, or warned of, in the files as they were given. */
import type { Change, ConfigDocument, Path } from '../../document/basics/types.js';
import { editorOf } from '../../document/document.js';
import { positionWithin } from '../../document/editor/within.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import { movesIn, pathBefore } from '../../document/paths/relocation.js';
import type { Project } from './project.js';
import { type UndoStep, recordKey } from './rollback/undo-record.js';
import { type Texts, locateNearest, mapValuesAsync, openText } from './texts.js';
import type { ConfigChange, Finding, LocateWithin, StepResult } from './types.js';
import { sameVersion } from './version.js';

/** A message about an entry, which is addressed as it was at that moment of the run. */
export interface Remark {
  /** Of the file. */
  key: string;
  document: number;
  path: Path;
  /** How many changes the run had made to that file. */
  changeCount: number;
  message: string;
  within?: LocateWithin | undefined;
  code?: Finding['code'];
}

interface RunSoFar {
  before: Texts;
  after: Texts;
  main: string;
  steps: readonly StepResult[];
  undo: readonly UndoStep[];
}

export function describeChange({
  op,
  path,
  to,
  file,
  format,
}: Omit<ConfigChange, 'droppedComments' | 'warnings' | 'problems'>): string {
  if (format) return `${file ? `${file}: ` : ''}convert to ${format}`;
  if (op === 'remove' && file && !path.length) return `${file}: delete the file`;
  const verb = op === 'commentOut' ? 'comment out' : op;
  return `${file ? `${file}: ` : ''}${verb} ${describePath(path)}${to ? ` → ${describePath(to)}` : ''}`;
}

export const describeFinding = ({ file, line, column, message }: Finding): string =>
  `${file ? `${file}:` : 'line '}${line}:${column}: ${message}`;

export const changesTo = (key: string, steps: readonly Pick<StepResult, 'changes'>[]): ConfigChange[] =>
  steps.flatMap(({ changes }) => changes.filter(({ file = key }) => file === key));

/** Gives the path that a remark's entry had before all `changes`. One that they added is found at its parent. */
function tracer(changes: readonly Change[]): (remark: Remark) => Path {
  const pathChanges = changes
    .map((change, index) => ({ index, change, moves: movesIn([change]) }))
    .filter(({ change, moves }) => moves.length || change.op === 'add');
  return ({ path, document, changeCount }) =>
    pathChanges.reduceRight((at, { index, change, moves }) => {
      if (index >= changeCount || (change.document ?? 0) !== document) return at;
      if (change.op === 'add' && startsWith(at, change.path)) return change.path.slice(0, -1);
      return pathBefore(at, moves) ?? at;
    }, path);
}

function findingsIn(
  doc: ConfigDocument,
  key: string,
  { before, steps }: RunSoFar,
  remarks: readonly Remark[],
): Finding[] {
  const trace = tracer(changesTo(key, steps));
  const { file } = before[key]!;
  return remarks.map((remark) => {
    const { document, message, code } = remark;
    const path = trace(remark);
    const within = doc.documents[document];
    // What concerns a later document as a whole is shown at its first entry.
    const outer = within && (locateNearest(within, path) ?? (document ? within.locate('*') : undefined));
    const inner = within?.has(path) ? remark.within?.(within.get(path)) : undefined;
    const position = inner ? positionWithin(editorOf(within!), path, inner.line, inner.column) : outer;
    return {
      ...(file && { file }),
      line: 1,
      column: 1,
      ...position,
      path,
      ...(document > 0 && { document }),
      message,
      ...(code && { code }),
    };
  });
}

/** In the order of the file, and each once. */
function sortedUnique(findings: readonly Finding[]): Finding[] {
  const unique = new Map(findings.map((finding) => [describeFinding(finding), finding]));
  return [...unique.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}

async function inEachFile(texts: Texts, find: (key: string) => Promise<Finding[]>): Promise<Finding[]> {
  return Object.values(await mapValuesAsync(texts, async (_, key) => sortedUnique(await find(key)))).flat();
}

export function locateRemarks(run: RunSoFar, remarks: readonly Remark[]): Promise<Finding[]> {
  return inEachFile(run.before, async (key) => {
    const own = remarks.filter((remark) => remark.key === key);
    return own.length ? findingsIn(await openText(run.before[key]!), key, run, own) : [];
  });
}

/** Every change of a run, and its version, as a linter would list them. */
export function outdatedIn(project: Project, run: RunSoFar): Promise<Finding[]> {
  const { before, after, main, steps } = run;
  return inEachFile(before, async (key) => {
    if (before[key]!.text === after[key]!.text) return [];
    const doc = await openText(before[key]!);
    const version = key === main ? findingsIn(doc, key, run, versionRemarks(project, doc, run)) : [];
    const versionLine = version.find(({ path }) => doc.has(path))?.line;
    let changeCount = 0;
    const remarks: Remark[] = [];
    const rewritten: Finding[] = [];
    for (const step of steps) {
      changesTo(key, [step]).forEach((change, index) => {
        const { path, document = 0 } = change;
        const message = messageFor(step, key, index, change);
        if (change.op === 'none') return void changeCount++;
        const lines = rewritesText(change) ? linesRewritten(run, key, step).filter((line) => line !== versionLine) : [];
        const { file } = before[key]!;
        for (const line of lines) rewritten.push({ ...(file && { file }), line, column: 1, path, message });
        // The place of a new item is not that of the item which it pushes on.
        const entry = change.op === 'add' ? path.slice(0, -1) : path;
        if (!lines.length) remarks.push({ key, document, path: entry, changeCount, message });
        changeCount++;
      });
    }
    return [...version, ...rewritten, ...findingsIn(doc, key, run, remarks)];
  });
}

function versionRemarks(project: Project, doc: ConfigDocument, { main, steps }: RunSoFar): Remark[] {
  if (!project.versionKey || !steps.length) return [];
  const path = project.versionPathIn(doc.toJS()) ?? project.versionKey;
  const message = `Version ${steps[0]!.from} is outdated; migrating leads to ${steps.at(-1)!.to}`;
  return [{ key: main, document: 0, path, changeCount: 0, message }];
}

const rewritesText = ({ op, path, format }: ConfigChange): boolean =>
  !path.length && !format && (op === 'set' || op === 'comment');

/** `index` counts the step's changes to that file. */
function messageFor({ description, operations }: StepResult, key: string, index: number, change: ConfigChange): string {
  const operation = operations?.find(({ changeCounts }) => index < (changeCounts?.[key] ?? 0));
  const isRetired = change.op === 'remove' && !!change.file && !change.path.length;
  const edit = rewritesText(change)
    ? 'rewrite the text'
    : isRetired
      ? 'delete the file'
      : describeChange({ ...change, file: '' });
  return operation?.description ?? (description ? `${description} (${edit})` : edit);
}

/** A change to the whole text has no path to go by: these lines of the given file did not outlast its step. */
function linesRewritten({ before, main, undo }: RunSoFar, key: string, step: StepResult): number[] {
  const record = undo.find(({ to }) => sameVersion(to, step.to))?.files[recordKey(key, main)];
  const linesIn = (text = ''): string[] => text.split(/\r\n?|\n/);
  const [given, left] = [new Set(linesIn(record?.before)), new Set(linesIn(record?.after))];
  return linesIn(before[key]!.text).flatMap((line, index) =>
    line && given.has(line) && !left.has(line) ? [index + 1] : [],
  );
}
