/** Writes the declarative migration that leads from one file to another. */
import { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { compare, pairSettings } from '../../../document/compare/compare.js';
import type { Difference } from '../../../document/compare/types.js';
import { describePath, formatPath, samePath } from '../../../document/paths/path.js';
import { nameOfFormat } from '../../../formats/index.js';
import { parseMigration } from '../declarative/parse.js';
import { Project } from '../project.js';
import { type ConfigText, openText } from '../texts.js';
import type { Version } from '../types.js';
import { upgrade } from '../upgrade.js';
import { parseVersion } from '../version.js';
import { type Confirm, moveOperations } from './move-operations.js';
import type { WrittenMigration } from './types.js';
import { valueOperations } from './value-operations.js';
import { type MigrationFormat, type WrittenOperation, printMigration } from './written-operation.js';

interface DraftOptions {
  versionKey: Path | undefined;
  /** Write only what a merge of default files cannot do. */
  onlyMoves?: boolean | undefined;
  confirm?: Confirm | undefined;
}

/** What leads from one file to the other. */
export interface Draft {
  operations: WrittenOperation[];
  /** What still differs after the operations. */
  remaining: Difference[];
  format: { from: string; to: string } | undefined;
}

/** An edit at a YAML anchor also changes its aliases, which may then need an edit back. */
const PASSES = 3;

export async function draftMigration(old: ConfigText, next: ConfigText, options: DraftOptions): Promise<Draft> {
  const [wanted, moved] = [await openText(next), await openText(old)];
  // A `version` such as "3.8" is a setting like any other.
  const versionKey = [wanted, moved].some((doc) => parseVersion(doc.get(options.versionKey ?? [])) !== undefined)
    ? options.versionKey
    : undefined;
  const inDocument = (operations: WrittenOperation[], index: number): WrittenOperation[] =>
    operations.map((one) =>
      moved.documents.length > 1 ? { ...one, fields: { ...one.fields, documents: index } } : one,
    );

  const moves: WrittenOperation[] = [];
  for (const { old: from, next: to } of pairSettings(await openText(old), wanted, { comments: true, inOrder: true })) {
    const index = from?.editor.index;
    if (index !== undefined && to)
      moves.push(...inDocument(await moveOperations(to, moved.documents[index]!, options.confirm), index));
  }
  let { operations, source } = await thoseThatRun(moves, old);

  for (let pass = 0; pass < (options.onlyMoves ? 0 : PASSES); pass++) {
    const pairs = pairSettings(await openText(source), wanted, { comments: true, moves: [], inOrder: true });
    const more = pairs.flatMap(({ old: from, next: to }) =>
      from && to ? inDocument(valueOperations(from, to, versionKey), from.editor.index) : [],
    );
    const gone = pairs.flatMap(({ old: from, next: to }) => (to ? [] : from!.editor.index)).reverse();
    const result = await thoseThatRun([...more, ...gone.map(removalOfDocument)], source);
    if (result.source.text === source.text) break;
    [operations, source] = [[...operations, ...result.operations], result.source];
  }

  const isVersion = ({ path }: Difference): boolean => !!versionKey && samePath(path, versionKey);
  const remaining = compare(await openText(source), wanted, { comments: options.onlyMoves, moves: [] }).filter(
    (one) => !isVersion(one),
  );
  const offers = remaining.flatMap(({ kind, path, commented, document = 0 }) =>
    kind === 'removed' && !commented && path.length && path.every((key) => typeof key === 'string')
      ? inDocument([offerToRemove(path)], document)
      : [],
  );
  const format =
    old.format.name === next.format.name
      ? undefined
      : { from: nameOfFormat(old.format), to: nameOfFormat(next.format) };
  return options.onlyMoves
    ? { operations: [...operations, ...offers], remaining: [], format }
    : { operations, remaining, format };
}

const offerToRemove = (path: Path): WrittenOperation => ({
  fields: { op: 'remove_field', path: formatPath(path) },
  remark: 'The merge removes this setting, unless its owner has changed it. To remove it even then:',
  isOffer: true,
});

const removalOfDocument = (index: number): WrittenOperation => ({
  fields: { op: 'remove_document', documents: index },
  remark: "This goes by the document's index. If owners add or reorder documents, choose it with a filter.",
});

/** Runs operations on a text. One that fails is left out, and shows later as a difference that remains. */
async function thoseThatRun(
  operations: WrittenOperation[],
  source: ConfigText,
): Promise<{ operations: WrittenOperation[]; source: ConfigText }> {
  if (!operations.length) return { operations, source };
  try {
    const { text, type } = await printMigration({}, operations, 'yaml');
    const migration = parseMigration(text, { name: `1.${type}` });
    const { after } = await upgrade(new Project({ migrations: [migration], versionKey: null }), { source });
    return { operations, source: after.source! };
  } catch (error) {
    if (!(error instanceof EmendError)) throw error;
    if (operations.length === 1) return { operations: [], source };
    const first = await thoseThatRun(operations.slice(0, operations.length >> 1), source);
    const rest = await thoseThatRun(operations.slice(operations.length >> 1), first.source);
    return { operations: [...first.operations, ...rest.operations], source: rest.source };
  }
}

/** Among several files, each path starts with its file's key. */
export function inFile(key: string, operation: WrittenOperation): WrittenOperation {
  const fields = { ...operation.fields };
  if (fields.op === 'remove_document') fields.path = '';
  for (const name of ['path', 'from', 'to']) {
    const path = fields[name];
    if (typeof path === 'string') fields[name] = key + (path.startsWith('[') ? '' : '.') + path;
  }
  return { ...operation, fields };
}

export async function printDraft(
  { operations, remaining, format }: Draft,
  heading: { description: string | undefined; from?: Version | undefined },
  preferred: MigrationFormat,
): Promise<WrittenMigration> {
  const { text, type } = await printMigration({ ...heading, format }, operations, preferred);
  const notes = remaining
    .map((one) => `# To do by hand: ${describeRemaining(one).replace(/\p{Cc}/gu, ' ')}\n`)
    .join('');
  const guesses = operations.flatMap(({ remark }) => /^Guess: (.*)\.$/m.exec(remark ?? '')?.[1] ?? []);
  return { text: text + (notes && `\n${notes}`), type, guesses, remaining };
}

function describeRemaining({ kind, path, document, tags }: Difference): string {
  const subject = path.length
    ? describePath(path) + (document ? ` in document ${document}` : '')
    : `document ${document ?? 0}`;
  return tags
    ? `${subject} has ${tags[1] ? `the tag ${tags[1]}` : 'no tag'} in the new file`
    : `${subject} is ${kind} in the new file`;
}
